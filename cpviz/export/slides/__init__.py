"""A range of steps as pictures: PDF slides, a Beamer deck, a GIF or the HTML player."""
