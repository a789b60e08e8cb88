"""Searches that limit discrepancies, backtracks or failures."""
