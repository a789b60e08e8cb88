"""Sentences for the notes, table rows and units of work that steps carry."""
