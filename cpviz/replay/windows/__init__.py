"""The time windows of tasks: what a step does to them, and the story of one along the path."""
