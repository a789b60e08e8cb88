"""Views of a tree that is too large to read node by node."""
