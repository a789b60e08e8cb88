"""Variables, expressions and constraints as plain data."""

# Importing these registers their kinds, which reading a trace needs.
from cpviz.model.constraints import (
    counting,
    general,
    indexing,
    permutations,
    scheduling,
    sequencing,
)

__all__ = ["counting", "general", "indexing", "permutations", "scheduling", "sequencing"]
