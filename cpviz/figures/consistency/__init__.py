"""The figures of the consistency algorithms."""
