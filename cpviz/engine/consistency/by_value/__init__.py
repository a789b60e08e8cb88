"""Consistencies that probe one value at a time, and remove only values."""
