"""Fatigue and deflection of one shaft."""
