"""The standard's own check: stress, strength and safety factor, with no sampling."""
