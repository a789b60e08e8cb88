"""The disjunctive graph of a run with machines."""
