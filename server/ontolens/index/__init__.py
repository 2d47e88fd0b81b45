"""Keyword and concept indexes, as immutable segments of sparse matrices."""
