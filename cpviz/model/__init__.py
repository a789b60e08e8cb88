"""Variables, expressions and constraints as plain data."""

# Importing these registers their kinds, which reading a trace needs.
from cpviz.model import constraints, counting, indexing, permutations, scheduling, strings

__all__ = ["constraints", "counting", "indexing", "permutations", "scheduling", "strings"]
