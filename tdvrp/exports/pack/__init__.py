"""The dispatch pack: a summary, and a sheet for each driver."""
