"""Exercises with answer keys. Each kind is one file, and reads its key from a trace."""
