"""Private: everything that is written from a plan."""
