"""The two ways in which a variable holds its values."""
