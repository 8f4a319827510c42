"""Starting the next day, and updating an open day from a sheet."""
