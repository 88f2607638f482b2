"""Formulas over arrays. Nothing here opens a file or draws a sample."""
