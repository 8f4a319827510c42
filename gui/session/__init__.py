"""The open day, its background jobs, and what outlasts a run."""
