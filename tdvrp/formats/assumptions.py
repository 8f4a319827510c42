"""How the sheet reader's notes on a missing part begin. Whoever supplies that part drops the note."""

NO_FLEET = "The file has no fleet."
NO_TRAFFIC = "The file has no traffic periods."
NO_DEPOT_HOURS = "The file gives no depot hours."
