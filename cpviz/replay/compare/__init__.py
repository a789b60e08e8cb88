"""How two runs, or two nodes, differ."""
