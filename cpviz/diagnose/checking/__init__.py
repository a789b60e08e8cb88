"""Holds a user's propagator to its own definition."""
