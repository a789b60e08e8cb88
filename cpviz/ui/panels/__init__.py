"""Widgets that show one figure each."""
