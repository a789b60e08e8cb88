"""A file for each command of `cpviz`, or for two that belong together."""
