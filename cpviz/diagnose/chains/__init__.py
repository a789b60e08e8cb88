"""Why is this value gone, or why does this node fail? Start with `explain.py`."""
