"""The state at any event, found from the path to its node."""
