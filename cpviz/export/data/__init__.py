"""A run as text for other programs: CSV, JSON Lines, graph files and tables of steps."""
