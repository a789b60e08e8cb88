"""Reading text that speaks of a model's variables and values."""
