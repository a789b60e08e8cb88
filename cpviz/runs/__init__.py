"""Loads a source and runs it, in this process or in a child."""
