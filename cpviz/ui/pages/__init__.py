"""What a tab shows: the start page, or a run."""
