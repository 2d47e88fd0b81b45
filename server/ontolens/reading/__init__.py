"""Documents and events from files as people really have them."""
