"""From files to days and registers. `suggesting` holds every guess about a sheet, and `applying` none."""
