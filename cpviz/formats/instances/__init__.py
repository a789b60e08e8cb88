"""Instance files: a reader for each format, and the model of each problem."""
