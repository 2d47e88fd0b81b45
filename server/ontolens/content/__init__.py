"""Graphs and documents together: one consistent state to read, and one atomic change to write."""
