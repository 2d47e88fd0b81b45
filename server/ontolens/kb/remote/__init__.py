"""A knowledge base at another server's SPARQL endpoint."""
