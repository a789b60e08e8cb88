"""The figures of branch and bound on linear relaxations."""
