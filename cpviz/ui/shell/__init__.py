"""The window itself: its tabs, menus, toolbar and dialogs."""
