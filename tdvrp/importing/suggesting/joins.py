"""Which of the remaining sheets join the suppliers, and by which column."""

from __future__ import annotations

from collections.abc import Sequence

from tdvrp.formats.cells import quoted
from tdvrp.formats.lexicon import key_of, mentions
from tdvrp.importing.columns import ADDRESS_COLUMNS, POSITION_COLUMNS, WEIGHTS, is_amount
from tdvrp.importing.findings import listing
from tdvrp.importing.mapping import word_key
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.headers import vocabulary_of
from tdvrp.importing.suggesting.study import KEY_COLUMNS, Study
from tdvrp.importing.values import join_key

_TOPICS = {
    "hours": ("open", "close", "hours"),
    "loading time": ("service_minutes",),
    "position": POSITION_COLUMNS,
    "address": ADDRESS_COLUMNS,
    "contact": ("contact", "phone"),
    "routes": ("sequence",),
    "dates": ("date", "from_date", "by_date"),
}


def topics_of(study: Study) -> set[str]:
    filled = {name for name, place in study.match("sites").places.items() if study.sample(place)}
    topics = {topic for topic, names in _TOPICS.items() if filled.intersection(names)}
    units = (vocabulary_of("sites").unit_of(f"x {title}", "") for title in study.titles if not mentions(title, "most"))
    return topics | {"loads"} if any(map(is_amount, filled)) or any(unit in WEIGHTS for unit in units) else topics


def _new_topics(main: Study, other: Study) -> set[str]:
    """Numbers that no header explains may be the loads that the suppliers lack."""
    known = other.match("sites").places.values()
    numbers = (at for at in other.spare() if at not in known and other.holds(at, "number"))
    has_amounts = any(
        not mentions(other.titles[at], "no_amount") and key_of(other.titles[at]) not in map(key_of, main.titles)
        for at in numbers
    )
    return (topics_of(other) or ({"loads"} if has_amounts else set())) - topics_of(main)


def key_columns(main: Study, other: Study) -> tuple[int, int] | None:
    """The columns of the two that name the same suppliers, if `other` has something to add to them."""
    is_same_kind = not _new_topics(main, other) or topics_of(main) & topics_of(other) & {"position", "loads"}
    if is_same_kind or not _could_matter(other) or not (other.header and main.header):
        return None
    known = main.match("sites").places
    own = [known[name] for name in ("id", "name") if name in known]
    unknown = [at for at in main.spare()[:KEY_COLUMNS] if at not in known.values() and "id" not in known]
    best = (0.5, -1, -1)
    for key in (*own, *unknown):
        keys = set(map(join_key, main.texts(key).values()))
        for place, title in enumerate(other.titles[:KEY_COLUMNS] if len(keys) == len(main.texts(key)) else ()):
            is_alike = key_of(title) == key_of(main.titles[key])
            is_named = is_alike or any(
                one.column.header in ("id", "name") for one in vocabulary_of("sites").meanings(title)
            )
            # Small numbers can agree by chance, and so can order numbers from 1 up.
            is_chance = not is_named and other.mostly(place, lambda text: len(text) < 4 and text.isdecimal())
            is_chance = is_chance and (
                key in unknown or other.is_unique(place) or place in other.match("sites").places.values()
            )
            if (sample := set(map(join_key, other.sample(place)))) and not is_chance:
                score = len(sample & keys) / len(sample) - 0.3 * mentions(title, "order") - 0.2 * (key in unknown)
                best = max(best, (score + 0.01 * is_alike, key, place))
    return best[1:] if best[1] >= 0 else None


def _could_matter(study: Study) -> bool:
    return not study.grid.hidden and not mentions(study.grid.name, "billing", "records")


def join_others(main: Study, studies: Sequence[Study], options: ReadOptions) -> None:
    """The remaining sheets join the suppliers or are left out. Of two alike, the one named is taken."""
    wanted = word_key(options.sheet or "")
    joined = [study for study in studies if study.role == "orders"]
    for study in sorted(studies, key=lambda study: word_key(study.grid.name) != wanted):
        if study.role not in (None, "orders") or study.is_said("site"):
            continue
        keys, topics = key_columns(main, study), _new_topics(main, study)
        rivals = (one for one in joined if one is not study and _new_topics(main, one) & topics - {"contact", "dates"})
        rival, name = next(rivals, None), quoted(study.grid.name)
        repeats = keys and not study.is_unique(keys[1]) and "loads" not in topics and topics - {"hours", "dates"}
        if study.role == "orders" or (keys and not rival and not repeats):
            study.role = "orders"
            study.say("site", list(keys[1:] if keys else ()))
            if keys and keys[0] not in main.match("sites").places.values():
                main.say("id", [keys[0]])
            joined.append(study)
            continue
        study.role = "nothing"
        if keys and rival and word_key(rival.grid.name) != wanted:
            cause = f"Sheets {quoted(rival.grid.name)} and {name} each give the {listing(sorted(topics))}."
            study.doubt(cause, f"Choose one, as in --sheet {quoted(rival.grid.name)}.", option="sheet")
        elif not (wanted or main.doubts.faults or options.ignore_rest or main.is_exported):
            _question_dropping(main, study)


def _question_dropping(main: Study, study: Study) -> None:
    has_numbers = any(study.holds(place, "number") for place in study.spare())
    is_fleet = mentions(study.grid.name, "fleet_sheet") or (has_numbers and study.names_vehicles())
    is_orders = "loads" in topics_of(study) - topics_of(main) or mentions(study.grid.name, "order")
    if study.rows and _could_matter(study) and (is_fleet or (is_orders and has_numbers)):
        role = "fleet" if is_fleet else "orders"
        cause = f"Sheet {quoted(study.grid.name)} looks like {'vehicles' if is_fleet else role}, but would be left out."
        remedy = f"To read it, use --role {quoted(f'{study.grid.name}={role}')}. To leave it out, use --ignore-rest."
        study.doubt(cause, remedy, option="roles")
