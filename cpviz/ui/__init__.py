"""The window. It draws figures and sends commands; it holds no solving, layout or wording logic.

Each folder imports only from the rows below it:

    shell         the main window, which makes all the rest and connects it
    commands      every menu entry: its title, its key, and the one object that it acts on
    controllers   work that spans tabs: opening, closing, saving, exporting, playing
    pages         the tabs, and what they show
    debug, teaching, exporting, compare
    panels        widgets that show one figure each
    widgets       small widgets and dialogs
    state         what the window knows, with no Qt in it

A part that needs something done above it emits a signal, or calls a function that it was given.
"""
