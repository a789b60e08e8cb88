"""What the search works out at a node: plain checks, forward checking or full propagation."""
