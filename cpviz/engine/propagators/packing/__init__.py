"""Propagators that place rectangles."""
