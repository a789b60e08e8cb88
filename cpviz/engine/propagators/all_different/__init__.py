"""`all_different` at its three strengths, and the permutations built on it."""
