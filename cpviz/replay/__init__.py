"""Reads a trace: the state at any event, steps, captions, the tree's layout and statistics."""
