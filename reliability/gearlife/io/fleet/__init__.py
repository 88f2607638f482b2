"""A fleet's table, and its ranking as a spreadsheet."""
