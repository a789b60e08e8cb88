"""Dialogs that turn a run into files."""
