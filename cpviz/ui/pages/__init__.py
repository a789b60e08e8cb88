"""The tabs, and what they show: the start page, or a run."""
