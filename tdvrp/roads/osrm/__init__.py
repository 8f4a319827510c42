"""The OSRM router, embedded or on a server."""
