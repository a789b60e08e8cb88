"""Constraints on the order of lists and of values, which break symmetries."""
