"""One figure as a file: SVG, TikZ, PNG or PDF."""
