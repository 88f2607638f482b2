"""Gears as physical things, apart from any standard: their geometry, hardened layer and S-N curve."""
