"""The search tree as a whole: its layout, its statistics, and several trees merged."""
