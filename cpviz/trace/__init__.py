"""The event vocabulary and the `.cpviz` file: one writer, one reader."""
