"""Where each view stands. The window, the slides and a lesson's bookmarks share these layouts."""
