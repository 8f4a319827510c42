"""Distance and time matrices from spreadsheets."""
