"""Any table of numbers: from a file to cells, to headers and rows, to columns in SI units."""
