"""Comparing runs in the window."""
