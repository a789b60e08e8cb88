"""What several of the questions need: facts, minimal subsets, and propagators to try them on."""
