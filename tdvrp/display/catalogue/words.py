"""Small words that the other subjects share."""

WORDING: dict[str, str | tuple[str, str]] = {
    "word:and": " and ",
    "word:or": " or ",
}
