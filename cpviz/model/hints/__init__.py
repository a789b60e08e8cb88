"""What a model says beside its constraints: how to draw it, and what its compiler knows."""
