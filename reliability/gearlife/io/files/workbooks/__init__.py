"""Workbooks as a spreadsheet shows them. Each format gives `Sheet`s, and `sheets.py` finds the table in them."""
