"""What every tree search is built on. Begin with `context.py`."""
