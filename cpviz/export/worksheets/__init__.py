"""Exercises with answer keys. `worksheet.py` makes them, and `files.py` writes them."""
