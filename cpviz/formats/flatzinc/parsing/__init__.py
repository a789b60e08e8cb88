"""The text of a FlatZinc file, read into plain data."""
