"""The kinds of the sheet reader's notes that other code acts on. Whoever supplies a missing part drops its note."""

ASSUMED_FLEET = "assumed fleet"
ASSUMED_TRAFFIC = "assumed traffic"
ASSUMED_DEPOT_HOURS = "assumed depot hours"
SKIPPED_ROWS = "skipped rows"
OVERSIZED_LOADS = "oversized loads"
LEFT_OUT = "left out"
ACCOUNT = "account"
