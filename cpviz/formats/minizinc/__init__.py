"""The text of a MiniZinc model, and what its compiler says about it."""
