"""Weekdays as people write them, alone or before opening hours."""

from __future__ import annotations

import re
from functools import cache

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.lexicon import LONGEST_HEADER, is_one_of, key_of, keys, words_of
from tdvrp.model.basics import WEEK

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_WORD = re.compile(r"[^\W\d_]+")
_DASH = re.compile(r"\s*(?:[-‐–—~]|\.\.)\s*")
_HOLIDAYS = re.compile(r"[;,]?\s*\bPH (?:off|closed)\b")
_EXCEPT = re.compile(r"(?i)\b(?:except|but|außer|sauf|excepto|exceto)\b(?: on\b)?")
_TIME = r"[\d:.]+(?: ?[ap]m)?"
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
    """Each open day's hours as text, from "Mo-Fr 8-17; Sa 9-12", "8-17 Mon-Thu, 8-12 Fri" or "9-15 (Fri 9-11)".

    None if the text is not of that kind.
    """
    text = _EXCEPT.sub(";", _HOLIDAYS.sub("", text[:600])).strip()
    names = _names().keys() - {"all", "any"}
    runs: list[list[int]] = []  # where each list of weekdays starts and ends
    for word in (word for word in _WORD.finditer(text) if key_of(word[0]) in names):
        if runs and not _has_hours(text[runs[-1][1] : word.start()]):
            runs[-1][1] = word.end()
        else:
            runs.append([word.start(), word.end()])
    if not runs or not re.search(r"\d", text):
        return None
    ends = [0, *(at for run in runs for at in run), len(text)]
    gaps = [
        text[start:end].removeprefix("-feira").strip(" ,;:./|()\n")
        for start, end in zip(ends[::2], ends[1::2], strict=True)
    ]
    are_days_last = not _has_hours(gaps[-1])
    usual = "" if are_days_last else gaps[0]
    if (usual and not _has_hours(usual)) or (are_days_last and gaps[-1] not in ("", "only")):
        parse_days(text)  # names what is wrong
    week = dict.fromkeys(WEEK, usual) if usual else {}
    earlier: frozenset[int] = frozenset()
    for (start, end), hours in zip(runs, gaps if are_days_last else gaps[1:], strict=False):
        if not _has_hours(hours):
            raise bad_input(
                f'"{text[start:end][:60]}" has no hours.', "Write it like Mon-Fri 08:00-17:00; Sat 09:00-12:00."
            )
        days_meant = parse_days(text[start:end])
        for day in days_meant:
            # "Mon 8-12; Mon 14-17" adds a window, while "Mo-Fr 8-17; We 8-12" makes an exception.
            week[day] = f"{week[day]}, {hours}" if days_meant == earlier else _exception(week.get(day, ""), hours)
        earlier = days_meant
    return {day: hours for day, hours in sorted(week.items()) if not is_one_of(hours, "closed")}


def _exception(usual: str, hours: str) -> str:
    """After "7-16", "until 13" still opens at 7."""
    word, _, time = hours.replace(" at ", " ").partition(" ")
    span = re.fullmatch(rf"({_TIME}) ?[-–] ?({_TIME})", usual)
    if span and is_one_of(word, "starts", "ends") and re.fullmatch(_TIME, time):
        return f"{span[1]}-{time}" if is_one_of(word, "ends") else f"{time}-{span[2]}"
    return hours


def _has_hours(part: str) -> bool:
    words = _WORD.findall(part)
    return bool(re.search(r"\d", part)) or any(is_one_of(word, "closed") or word.lower() == "all" for word in words)
