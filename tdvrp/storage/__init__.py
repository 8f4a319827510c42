"""Keeping a file safe from a second writer, whatever its format."""
