"""A model seen as something else: a linear program, a network, a schedule, an altered copy."""
