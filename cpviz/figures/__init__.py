"""Turns a `ReplayState` into shapes and text. The window and every export draw the same figures.

A view is a function `draw(state, view_options) -> Figure`, and `views.py` lists them all. `core`
has what figures are made of, `common` the parts that several share, and every other folder one
group of views. Nothing here knows Qt or a file format.

Constants such as `_ROW`, `_HEAD` and `_MARGIN` are lengths in pixels, and `_SIZE` is a font size.
"""
