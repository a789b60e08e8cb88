"""Why is there no solution? Start with `core.py`."""
