"""Plots of numbers as data, and their layout, which the window and the exports share."""
