"""Text and workbooks, read as numbers, units, times and tables."""
