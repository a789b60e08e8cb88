"""Turns a moment into shapes and text. The window and every export draw the same figures."""
