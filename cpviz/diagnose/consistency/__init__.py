"""Which kinds of consistency hold? Start with `properties.py`."""
