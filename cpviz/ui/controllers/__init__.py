"""What the commands do beyond one page: opening and closing tabs, files, playing and modes."""
