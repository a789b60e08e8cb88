"""Named values, such as days or colours."""
