"""One file for each kind of exercise. Its `pose` runs the solver, and the trace gives the key."""
