"""Instance files: a reader for each format, and the model of each problem.

`registry.py` lists the formats, and tells which one a file is in. Each reader has `read`, and
`has_signature` or `likeness` to help with that. All take their numbers through `text/`.
"""
