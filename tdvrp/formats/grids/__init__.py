"""Any spreadsheet file as grids of raw cells."""
