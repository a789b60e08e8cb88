"""Variables, expressions and constraints as plain data."""
