"""The names, lines and declared domains that flat items had in the MiniZinc model."""
