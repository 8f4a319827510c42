"""The day under way, and tomorrow: what happened, the rest replanned, and usual drivers."""
