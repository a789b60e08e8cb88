"""The solver. It emits an event for everything it does.

docs/reading-the-solver.md follows one node through these files.
"""
