"""The HTTP front: the JSON API and the pages, thin over `Engine`."""
