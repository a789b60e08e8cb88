"""Local search: from one full assignment to the next. Begin with `core/state.py`."""
