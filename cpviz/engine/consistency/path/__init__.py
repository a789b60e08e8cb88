"""Path consistency, which removes pairs of values."""
