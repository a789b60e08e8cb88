"""A consistency algorithm on its own, with no search."""
