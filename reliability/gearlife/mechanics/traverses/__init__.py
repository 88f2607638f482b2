"""Measured hardness traverses: from readings to a case depth, a profile and the scatter between parts."""
