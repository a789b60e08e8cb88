"""Tree search, one file to a method. Begin with `depth_first.py`."""
