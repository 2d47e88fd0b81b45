"""Documents and where they are kept."""
