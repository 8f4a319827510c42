"""A whole day from a workbook: its sheets' roles, depots, fleet and traffic around the rows of stops."""
