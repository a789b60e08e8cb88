"""What goes on inside a propagator, read back."""
