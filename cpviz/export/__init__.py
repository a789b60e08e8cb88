"""Writes figures and traces as files."""
