"""From a query to the concepts that it asks for."""
