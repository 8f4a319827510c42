"""Weekdays as people write them, alone or before opening hours."""

from __future__ import annotations

import re
from functools import cache

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.lexicon import LONGEST_HEADER, is_one_of, key_of, keys, words_of

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
WEEK = frozenset(range(7))

_WORD = re.compile(r"[^\W\d_]+")
_DASH = re.compile(r"\s*(?:[-‐–—~]|\.\.)\s*")
_HOLIDAYS = re.compile(r"[;,]?\s*\bPH (?:off|closed)\b")
# "ma", "di" and "do" are other days in French and Spanish than in Dutch and German.
_ROMANCE, _DUTCH = {"lu", "me", "je", "ve", "ju", "vi"}, {"wo", "vr", "za", "zo", "di", "do"}


@cache
def _names() -> dict[str, frozenset[int]]:
    lists = {name.lower(): frozenset([day]) for day, name in enumerate(WEEKDAYS)}
    lists |= {"weekdays": frozenset(range(5)), "weekend": frozenset((5, 6)), "daily": WEEK}
    return {key: days for name, days in lists.items() for key in keys(name)}


def parse_days(text: str) -> frozenset[int]:
    """Weekdays from 0 for Monday, from "Mon, Wed", "Mo-Fr" or "weekends". Empty text gives none, which means all."""
    words = list(words_of(_DASH.sub(" to ", re.sub("-(?=feira)", " ", text[:LONGEST_HEADER]))))
    names = _names()
    if _ROMANCE.intersection(words):
        names = names | {"di": frozenset([6]), "do": frozenset([6])}
    elif "ma" in words:
        names = names | {"ma": frozenset([0] if _DUTCH.intersection(words) else [])}
    days: set[int] = set()
    last, is_span = None, False
    while words:
        size = next((size for size in (3, 2, 1) if names.get("".join(words[:size]))), 0)
        if size:
            named = names["".join(words[:size])]
            if is_span and last is not None:
                days.update((last + step) % 7 for step in range((min(named) - last) % 7))
            days.update(named)
            last, is_span = max(named), False
        elif last is not None and words[0] in keys("through") | {"t", "m", "s", "d"}:  # "t/m" and "s/d"
            is_span = True
        elif words[0] not in keys("joining") and words[0] not in ("every", "only", "de"):
            raise _not_days(text)
        del words[: size or 1]
    if is_span or (text.strip() and not days) or len(text) > LONGEST_HEADER:
        raise _not_days(text)
    return frozenset(days)


def _not_days(text: str) -> InputError:
    return bad_input(f'"{" ".join(text.split())[:60]}" is not a list of weekdays.', "Write it like Mon-Wed, Fri.")


def weekly_hours(text: str) -> dict[int, str] | None:
    """Each open day's hours as text, from "Mo-Fr 8-17; Sa 9-12". None if the text is not of that kind."""
    text = _HOLIDAYS.sub("", text[:600]).strip()
    named = [word for word in _WORD.finditer(text) if key_of(word[0]) in _names()]
    if not named or not re.search(r"\d", text):
        return None
    if named[0].start() > 0:
        hours, days = text[: named[0].start()], text[named[0].start() :]
        return None if re.search(r"\d", days) else dict.fromkeys(sorted(parse_days(days)), hours.strip(" ,;("))
    starts = [0]
    for word in named[1:]:
        if _hours_start(text[starts[-1] : word.start()]) is not None:
            starts.append(word.start())
    week: dict[int, str] = {}
    earlier: frozenset[int] = frozenset()
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        part = text[start:end]
        middle = _hours_start(part)
        if middle is None:
            raise bad_input(f'"{part[:60]}" has no hours.', "Write it like Mon-Fri 08:00-17:00; Sat 09:00-12:00.")
        days_meant, hours = parse_days(part[:middle]), part[middle:].strip(" ,;/|\n")
        for day in days_meant:
            # "Mon 8-12; Mon 14-17" adds a window, while "Mo-Fr 8-17; We 8-12" makes an exception.
            week[day] = f"{week[day]}, {hours}" if days_meant == earlier else hours
        earlier = days_meant
    return {day: hours for day, hours in week.items() if not is_one_of(hours, "closed")}


def _hours_start(part: str) -> int | None:
    words = (
        word.start()
        for word in _WORD.finditer(part)
        if is_one_of(word[0], "closed") or word[0].lower() in ("from", "open", "all")
    )
    return min([*words, *(digit.start() for digit in re.finditer(r"\d", part))], default=None)
