"""A case as many sampled gearboxes, and their margins."""
