"""The one owner of child processes and temporary files. None outlives what started it."""
