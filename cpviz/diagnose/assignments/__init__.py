"""Why is this assignment not among the solutions? Start with `why_not.py`."""
