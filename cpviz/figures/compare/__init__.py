"""Figures of several runs at once."""
