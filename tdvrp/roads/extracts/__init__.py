"""OpenStreetMap extracts: recognising one, cutting it to a day's area, and reading its towns."""
