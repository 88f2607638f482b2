"""From bytes to a checked input."""
