"""What the window knows, with no Qt in it. Widgets only show this."""
