"""Hardness traverses from a laboratory's files."""
