"""Lookups for the pages that show one document, one concept or one level of the hierarchy."""
