"""A search's four stages: interpret, retrieve, personalize, present."""
