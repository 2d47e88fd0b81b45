"""The knowledge base: graph files, their history, inference, Oxigraph snapshots and SPARQL workers."""
