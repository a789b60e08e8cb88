"""Job shops and projects: their formats and their models."""
