"""FlatZinc, read back into the terms of the MiniZinc model that it was compiled from."""
