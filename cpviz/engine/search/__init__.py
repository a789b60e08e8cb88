"""Tree search: the tree that all methods walk, how it branches, and one file to a method."""
