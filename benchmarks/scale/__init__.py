"""Speed and memory at the scale of Castells et al. (2005), beside peers in the same run."""
