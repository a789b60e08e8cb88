"""Small widgets and dialogs, which know nothing of panels or pages."""
