"""Notes, the quiz and the first-run tour."""
