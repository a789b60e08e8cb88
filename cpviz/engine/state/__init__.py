"""State that can be taken back when the search backtracks."""
