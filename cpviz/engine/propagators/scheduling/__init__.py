"""`cumulative` and `disjunctive`, a file for each rule."""
