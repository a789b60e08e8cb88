"""The global constraints and functions that a model can use, each with its definition."""
