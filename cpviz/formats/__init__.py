"""Reads other people's files into models."""
