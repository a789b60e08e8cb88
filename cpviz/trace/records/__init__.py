"""What the numbers in a trace mean: each event, note and table row, with named fields."""
