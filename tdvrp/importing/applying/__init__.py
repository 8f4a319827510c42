"""Reads grids exactly as a mapping says. Where the mapping is silent it asks, and never guesses."""
