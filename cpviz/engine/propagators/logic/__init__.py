"""Clauses, connectives, reified comparisons and soft constraints."""
