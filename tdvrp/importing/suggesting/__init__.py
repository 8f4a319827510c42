"""Every guess about a sheet. It only suggests a mapping, and reads nothing into a day."""
