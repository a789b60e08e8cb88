"""Other solvers' search trees, as the CP-Profiler protocol sends them and its IDE saves them."""
