"""The solver's state at one event: domains, trail, queue, working data and pseudo-code."""
