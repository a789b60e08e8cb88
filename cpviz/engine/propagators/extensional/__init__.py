"""Constraints that are given by their tuples, an array or an automaton."""
