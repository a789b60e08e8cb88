"""The steps of a search that moves from one full assignment to the next."""
