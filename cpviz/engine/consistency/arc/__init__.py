"""Arc consistency: AC-1 to AC-7, and its directional form."""
