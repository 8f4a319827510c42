"""A grid as a table: its header found, its columns named, and each column read as a whole."""
