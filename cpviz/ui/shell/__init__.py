"""The window itself: it makes the other parts, connects them, and adds menus and a toolbar."""
