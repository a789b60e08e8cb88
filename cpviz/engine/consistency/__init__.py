"""The textbook algorithms that make a binary network consistent, one to a file."""
