"""Local search: from one full assignment to the next. `walk` is what every method stands on."""
