"""A real corpus, a world graph and three made-up readers, for `ontolens demo`."""
