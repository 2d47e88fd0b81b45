"""Compare ways of searching on a collection with judged queries."""
