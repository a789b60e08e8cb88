"""Searches that go back to the culprit of a dead end."""
