"""Shafts: their fatigue, their bending moments, and the tilt that they give to gears."""
