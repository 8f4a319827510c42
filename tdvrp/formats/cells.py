"""Numbers, clock times, lengths of time and opening hours, as people type them."""

from __future__ import annotations

import re
import unicodedata

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.lexicon import is_one_of
from tdvrp.formats.weekdays import parse_days as parse_days
from tdvrp.model.basics import DAY, LARGEST_AMOUNT, Window

_LONGEST_VALUE = 200
_LONGEST_HOURS = 4000
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | {"’": "'"})

_NUMBER_FORMS = {
    point: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}(?!,))(?:[{point}]\d*)?"
        rf"|[{point}]\d+)(?:e[+-]?\d{{1,3}})?"
    )
    for point, group in (".,", ",.")
}
_USUAL_NUMBER = re.compile(r"-?[0-9]{1,11}(?:\.[0-9]{1,2}|\.[0-9]{4,20})?")  # most are, and need no closer look
_PRINTED_UNIT = re.compile(r" ?(?:kg|km|m3)$")

_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?:(?: ?[:h] ?|[.,]|(?=\d\d(?!\d)))(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|h|hs|hrs?|uhr|horas?|heures?|min|m)?"
    r" ?(?:\(?(?P<days>\+ ?\d{1,2}|(?<= )-\d) ?(?:d|days?)?\)?)?"
)
_NAMED_TIMES = {"noon": 720.0, "midday": 720.0, "midi": 720.0, "midnight": 0.0, "minuit": 0.0}

_AMOUNT = r"(\d[\d.,]*)"
_DURATION = re.compile(
    rf"(?:pt)?(?:{_AMOUNT} ?(?:hours?|horas?|heures?|hrs?|stunden?|std|h)\.? ?)?"
    rf"(?:{_AMOUNT} ?(?:minutes?|minuten|minutos?|mins?|mn|m|'(?!')|мин|menit|dk|分钟|$)\.? ?)?"
    rf"(?:{_AMOUNT} ?(?:seconds?|secondes?|segundos?|sekunden?|secs?|seg|sek|s|\"|'')\.?)?"
)
_STOPWATCH = re.compile(r"(?:0 days? )?(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?")

_ANY_TIME = frozenset(
    [
        "",
        "-",
        "any",
        "any time",
        "anytime",
        "all day",
        "always",
        "none",
        "flexible",
        "24h",
        "24 h",
        "24/7",
        "ganztags",
        "ganztägig",
        "jederzeit",
        "toute la journée",
        "todo el día",
        "todo el dia",
        "todo o dia",
        "dia todo",
        "qualquer hora",
    ]
)
_BETWEEN_WINDOWS = re.compile(r" ?(?:[;|/&,]|\b(?:and|und|et|or|ou|oder|y|e)\b) ?|(?<=\d) \+ (?=\d+[:h.-])")
_WITHIN_WINDOW = re.compile(
    r" ?(?:(?<! )-|-(?!\d(?: |$))|~|\.\.|\b(?:to|until|till|bis|à|às|as|até|hasta|tot|alle|do|до|sampai)\b) ?| a "
)
_FROM = re.compile(
    r"(?:from|after|von|ab|de|das|van|dalle|od|с|desde|dès|après|a partir d[ea]s?|à partir de|>=?) ?(?=\d)"
)
_UNTIL = re.compile(r"(?:until|till|before|by|bis|vor|avant|jusqu'à|hasta|antes d[ea]s?|até(?: às)?|<=?) ?(?=\d)")
_PAIR = re.compile(r"[\[(] ?([^\[\](),;]+?) ?[,;] ?([^\[\](),;]+?) ?[\])]")
_BETWEEN = re.compile(r"(?:between|zwischen|entre) (.+?) (?:and|und|et|y|e) ")
_SPACED_WINDOWS = re.compile(r"(-\s?\d[\d:.h]*(?: ?[ap]m)?) (?=\d[\d:.h]*(?: ?[ap]m)? ?-)")


def plain(text: str) -> str:
    """Lower case, with one kind of space, dash and digit."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return " ".join(text.lower().split())


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text[:57]}…"' if len(text) > 60 else f'"{text}"'


def number_readings(text: str) -> dict[str, float]:
    """What the text is worth under each decimal mark that fits it: "1,250" has two readings, and "x" none."""
    if _USUAL_NUMBER.fullmatch(text):
        return dict.fromkeys("." if "." in text else ".,", float(text) + 0.0)
    text = plain(text)
    readings = {}
    if len(text) <= _LONGEST_VALUE:
        for point, form in _NUMBER_FORMS.items():
            if form.fullmatch(text):
                digits = re.sub(rf"[^\de+{point}-]", "", text)
                if digits.count(point) < 2 and abs(value := float(digits.replace(",", "."))) <= LARGEST_AMOUNT:
                    readings[point] = value + 0.0
    return readings


def parse_number(text: str) -> float:
    """Takes a decimal point or comma. Where both fit, as in "1,250", it is read the way the planner prints it."""
    readings = number_readings(_PRINTED_UNIT.sub("", plain(text)))
    if not readings:
        raise not_a_number(text)
    return next(iter(readings.values()))


def not_a_number(text: str) -> InputError:
    return bad_input(f"{quoted(text)} is not a usable number.", "Write it like 1250 or 12.5.")


def parse_clock(text: str) -> float:
    """Minutes after midnight, from "8", "08:30", "0830", "8.30", "8h30", "8:30 pm" or "01:30 +1"."""
    words = plain(text)
    if words in _NAMED_TIMES:
        return _NAMED_TIMES[words]
    if len(words) <= _LONGEST_VALUE and (match := _CLOCK.fullmatch(words)):
        hour, minute = int(match["hour"]), int(match["minute"] or 0)
        second = float((match["second"] or "0").replace(",", "."))
        half = match["half"]
        fits = hour < 48 if match["minute"] else hour <= 24 and not words.endswith(("min", f"{hour}m", " m"))
        if minute < 60 and second < 60 and fits and not (half == "a" and hour > 12):
            if half and hour <= 12:
                hour = hour % 12 + 12 * (half == "p")
            return hour * 60 + minute + second / 60 + DAY * int((match["days"] or "0").replace(" ", ""))
    raise bad_input(f"{quoted(text)} is not a time of day.", "Write it like 08:30.")


def parse_duration(text: str) -> float:
    """Minutes, from "15", "15 min", "1 h 05 min", "1.5 h", "0:15" or "00:15:00"."""
    words = plain(text)
    if words == "under 1 min":
        return 0.5
    if match := _STOPWATCH.fullmatch(words):
        return int(match[1]) * 60 + int(match[2]) + float(match[3] or 0) / 60
    if len(words) <= _LONGEST_VALUE and (match := _DURATION.fullmatch(words)) and any(match.groups()):
        parts = [number_readings(part or "0") for part in match.groups()]
        if all(parts):
            hours, minutes, seconds = (next(iter(part.values())) for part in parts)
            return hours * 60 + minutes + seconds / 60
    raise bad_input(f"{quoted(text)} is not a length of time.", "Write it like 15 or 1 h 30 min.")


def is_any_time(text: str) -> bool:
    return plain(text) in _ANY_TIME or is_one_of(text, "any_time")


def split_windows(text: str) -> list[tuple[str, str]]:
    """The two ends of each window in a cell, as text. An end left open is empty."""
    words = plain(text.strip().replace("\n", ";"))
    if is_any_time(words):
        return []
    if len(words) > _LONGEST_HOURS:
        raise _not_hours(text)
    words = _PAIR.sub(r"\1-\2;", _BETWEEN.sub(r"\1-", words))
    words = _SPACED_WINDOWS.sub(r"\1;", words).strip("[] ")
    ends = []
    for part in filter(None, (part.strip("[] ") for part in _BETWEEN_WINDOWS.split(words))):
        if until := _UNTIL.match(part):
            ends.append(("", part[until.end() :]))
            continue
        start = _FROM.match(part)
        times = _WITHIN_WINDOW.split(part[start.end() :] if start else part)
        if len(times) == 1 and (start or part.count("-") == 1):
            times = [*times[0].split("-"), ""][:2]
        if len(times) != 2 or not any(times):
            raise _not_hours(text)
        ends.append((times[0].strip(), times[1].strip()))
    if not ends:
        raise _not_hours(text)
    return ends


def parse_windows(text: str) -> tuple[Window, ...]:
    """From "08:00-12:00, 14:00-17:00", "from 9", "until 11:30" or "22:00-02:00". Empty is any time."""
    return tuple(sorted(clock_window(opens, closes) for opens, closes in with_afternoons(split_windows(text))))


def with_afternoons(ends: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The windows of one cell, with the hours that a 12-hour clock leaves unsaid: "9-12, 2-4" ends at 16:00.

    People list windows in order, so one that would lie before the last is in the afternoon. "02:00" and "2 am" are
    taken at their word, and so is a lone "5-7", which a baker may mean; but a lone "1-4" is no night visit.
    """
    result, reached = [], 0.0
    for opens, closes in ends:
        start, end = _minutes_if_clock(opens), _minutes_if_clock(closes)
        is_moved = False
        if start is not None and could_be_afternoon(opens) and reached < 18 * 60:
            is_after_last = start < reached <= start + 720 and start < 8 * 60
            is_small_hours = start < 4 * 60 and could_be_afternoon(closes) and start < (end or 0) <= 8 * 60
            if is_moved := is_after_last or is_small_hours:
                opens, start = _clock(start + 720), start + 720
        # Alone, "9:00-5:00" is as likely a slip, and stays a fault.
        is_sure = len(ends) > 1 or is_moved or (closes.isdigit() and (start or 0) <= 720)
        is_unsaid = re.fullmatch(r"[1-9]\d?(?:[:.]\d\d)*", closes) and is_sure
        if start is not None and end is not None and is_unsaid and end < start < end + 720 < DAY and start < 20 * 60:
            closes, end = _clock(end + 720), end + 720
        reached = end or start or 0.0
        result.append((opens, closes))
    return result


def _minutes_if_clock(text: str) -> float | None:
    try:
        return parse_clock(text)
    except InputError:
        return None


def clock_window(opens: str, closes: str) -> Window:
    start, end = parse_clock(opens) if opens else None, parse_clock(closes) if closes else None
    if start is not None and end is not None and not opens.endswith("m"):
        if closes.rstrip(".").endswith(("pm", "p.m")) and 60 <= start < 420 and start + 720 < end and opens[0] != "0":
            start += 720  # "2-4 pm"
        elif opens.isdigit() and closes.isdigit() and end < start <= 720 < end + 720 and closes[0] != "0":
            end += 720  # "9-5"
    return window_between(start, end, may_be_pm=could_be_afternoon(closes))


def could_be_afternoon(text: str) -> bool:
    """True of "5:00", but not of "05:00" or "5 am"."""
    return bool(re.fullmatch(r"[1-9](?:[:.]\d\d)*", text))


def window_between(opens: float | None, closes: float | None, *, may_be_pm: bool = False) -> Window:
    """An end left out is midnight. An end before the start is next morning, if that makes a believable night."""
    start = opens or 0.0
    if closes is None:
        return Window(start, DAY * (start // DAY + 1))
    if closes == 0 and start < DAY:
        return Window(start, DAY)
    if closes < start:
        is_night = start < DAY and (closes <= 6 * 60 or (start >= 18 * 60 and closes + DAY - start <= 14 * 60))
        if not is_night or (may_be_pm and start < closes + 720):
            raise bad_input(
                f"The hours end at {_clock(closes)}, before they start at {_clock(start)}.",
                f'Correct them, or write "{_clock(closes)} +1" if they end the next day.',
            )
        closes += DAY
    return Window(start, closes)


def _clock(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minutes), 60))


def _not_hours(text: str) -> InputError:
    return bad_input(f"{quoted(text)} is not a span of hours.", "Write it like 08:00-12:00, 14:00-17:00.")
