"""The window. It draws figures and sends commands; it holds no solving, layout or wording logic."""
