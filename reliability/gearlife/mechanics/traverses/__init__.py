"""Measured hardness traverses: from a laboratory's file to a case depth, a profile and the scatter between parts."""
