"""The Packing picture: the rectangles of a `no_overlap_2d`, each with its core and its range."""
