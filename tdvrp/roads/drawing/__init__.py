"""Streets, road lines and tiles for maps."""
