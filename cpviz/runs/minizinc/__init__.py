"""MiniZinc models, compiled by the user's own `minizinc`."""
