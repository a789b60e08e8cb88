"""The solver. It emits an event for everything it does."""
