"""Why suppliers are on no route."""
