"""What each FlatZinc predicate means, as an expression of a model."""
