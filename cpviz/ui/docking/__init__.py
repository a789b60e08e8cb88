"""Shows an `Arrangement`: the panels in their panes, with the tabs and lines that move them."""
