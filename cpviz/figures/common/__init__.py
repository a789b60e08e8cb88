"""Parts that several figures share: the glyphs of nodes, the cells of values, the status bar."""
