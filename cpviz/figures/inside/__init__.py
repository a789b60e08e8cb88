"""What goes on inside a propagator. One file draws each kind."""
