"""Small words that the other subjects share."""

WORDING: dict[str, str | tuple[str, str]] = {
    "word:and": " and ",
    "word:or": " or ",
    "word:none": "none",
    "word:and_more": "{names:commas} and {count:whole} more",
    "count:stops": ("{count:whole} stop", "{count:whole} stops"),
    "count:suppliers": ("{count:whole} supplier", "{count:whole} suppliers"),
    "count:trips": ("{count:whole} trip", "{count:whole} trips"),
    "count:vans": ("{count:whole} van", "{count:whole} vans"),
}
