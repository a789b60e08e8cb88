"""Figures of a whole run: its timeline, its objective, its totals."""
