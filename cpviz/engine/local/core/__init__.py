"""What every local search is built on. Begin with `state.py`."""
