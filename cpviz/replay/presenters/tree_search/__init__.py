"""Depth-first searches of a tree. The other families' presenters build on this one."""
