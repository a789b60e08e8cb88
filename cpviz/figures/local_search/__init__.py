"""The figures of a local search."""
