"""Branch and bound on linear relaxations."""
