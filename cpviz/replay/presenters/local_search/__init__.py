"""Searches that move from one full assignment to the next."""
