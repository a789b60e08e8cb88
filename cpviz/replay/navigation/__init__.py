"""Ways to move through a trace: steps, breakpoints and filters."""
