"""Comparisons, sums, products and the like."""
