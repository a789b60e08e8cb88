"""The pictures that a model can ask for, with the current domains drawn into them."""
