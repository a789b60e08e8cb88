"""The tree that another solver has sent."""
