"""From files to days and registers."""
