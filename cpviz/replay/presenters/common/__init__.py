"""What the runs of any family can hold: propagation, rules, table rows and preprocessing."""
