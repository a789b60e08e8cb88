"""The text of an instance file as rows, cells and numbers, however it was saved."""
