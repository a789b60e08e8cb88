"""The travelling salesman: two formats and the model."""
