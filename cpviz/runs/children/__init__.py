"""Work that the window hands to a child process, and the files and commands that the two share."""
