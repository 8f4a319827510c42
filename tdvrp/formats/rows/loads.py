"""The goods in each row: how much, in which unit, and which way they go."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from statistics import median
from typing import NamedTuple

from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.lexicon import is_one_of, keys, mentions, words_of
from tdvrp.formats.table.amounts import CUBIC_METRES, KILOGRAMS, is_counted, read_amounts
from tdvrp.formats.table.headers import BRACKETS, UNITS
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import split_unit
from tdvrp.formats.table.vocabulary import COUNT_COLUMNS, Column

_OWN_UNIT, _DELIVER = "unit:", "deliver_"
_MEASURES = ("load", "volume", "deliver", "deliver_volume")
# A stop seldom has this many pieces, so under "Quantity" such numbers are a weight.
_HEAVY_QUANTITY = 100
_LONGEST_ABBREVIATION = 3


class Goods(NamedTuple):
    """The fields of `Supplier` that hold amounts."""

    load: tuple[float, ...]
    deliver: tuple[float, ...]
    counts: Mapping[str, float]
    deliver_counts: Mapping[str, float]


def count_columns(table: Table) -> Iterator[tuple[str, str, bool]]:
    """Each column of a named unit, with that unit and whether it is delivered."""
    for name in table.places:
        unit = name.removeprefix(_DELIVER)
        if unit in COUNT_COLUMNS or unit.startswith(_OWN_UNIT):
            yield name, unit.removeprefix(_OWN_UNIT).replace("_", " "), unit != name


def amount_columns(table: Table) -> list[str]:
    return [*(name for name in _MEASURES if name in table), *(name for name, _, _ in count_columns(table))]


def settle_units(table: Table, fleet: Table | None = None) -> None:
    """Decides which columns are weights and which are counts, and asks about a unit that we do not know."""
    _take_own_units(table, fleet)
    has_plain_capacity = _has_plain_capacity(table, fleet)
    if "unit_weight" in table and "items" not in table and _is_quantity(table, "load"):
        table.take("items", table.places["load"])
    if "load" in table or "items" not in table:
        table.forget("unit_weight")
    for name, counted in (("load", "items"), ("deliver", "deliver_items")):
        if _is_quantity(table, name) and not has_plain_capacity and counted not in table and _are_pieces(table, name):
            table.take(counted, table.places[name])
        elif name == "load" and name in table and not (fleet and "items" in fleet) and not table.is_given("items"):
            table.forget("items")
    if "load" not in table and "deliver" not in table:
        table.forget(*["load_unit"] * ("unit_weight" not in table))
        limited = {unit for _, unit, _ in count_columns(fleet)} if fleet else set()
        counts = [(name, unit, delivered) for name, unit, delivered in count_columns(table) if table.texts(name)]
        if (
            has_plain_capacity
            and counts
            and "unit_weight" not in table
            and limited.isdisjoint(one[1] for one in counts)
        ):
            # A capacity with no unit can only be meant in the one that the loads have.
            for name, _, delivered in (one for one in counts if one[1] == counts[0][1]):
                table.take("deliver" if delivered else "load", table.places[name])
    if fleet and "capacity" in fleet:
        for name in COUNT_COLUMNS[:3]:
            if "capacity" in fleet and name in table and name not in fleet and mentions(fleet.title("capacity"), name):
                fleet.take(name, fleet.places["capacity"])
    _question_units(table, has_plain_capacity)


def _has_plain_capacity(table: Table, fleet: Table | None) -> bool:
    if table.options.van_capacity is not None:
        return True
    owner = fleet or table
    return "capacity" in owner and owner.units["capacity"] not in KILOGRAMS and bool(owner.texts("capacity"))


def _is_quantity(table: Table, name: str) -> bool:
    if (
        name not in table
        or table.is_given(name)
        or table.options.weight_unit
        or table.units[name]
        or "load_unit" in table
    ):
        return False
    return mentions(table.title(name), "number") and not mentions(table.title(name), "weight")


def _are_pieces(table: Table, name: str) -> bool:
    cells = [split_unit(text) for text in table.texts(name).values()]
    numbers = [min(readings.values()) for text, _ in cells if (readings := number_readings(text))]
    are_whole = all(number % 1 == 0 for number in numbers) and not any(UNITS.get(word) for _, word in cells)
    return bool(numbers) and are_whole and median(numbers) < _HEAVY_QUANTITY and not _unknown_unit(table, name)


def _take_own_units(table: Table, fleet: Table | None) -> None:
    """Crates and the like, and any column of numbers that the fleet has too, as in "cans" and "max cans"."""

    def unit_of(title: str, *asides: str) -> str:
        return " ".join(word for word in words_of(title) if not is_one_of(word, *asides) and word != "of")

    limits = (
        {unit_of(fleet.titles[at], "most"): at for at in fleet.spare_places() if fleet.holds(at, "number")}
        if fleet
        else {}
    )
    for place in table.spare_places():
        title = table.titles[place]
        unit = unit_of(title, "pickup", "delivery", "number")
        own = _OWN_UNIT + unit
        name = _DELIVER * mentions(title, "delivery") + own
        is_shared = unit in limits and unit not in ("", "weight", "volume") and not mentions(unit, "no_amount")
        is_container = is_one_of(unit, "containers") and not table.options.ignore_rest
        if (is_shared or is_container) and name not in table and table.holds(place, "number"):
            table.take(name, place, Column(name, title, "count"))
            if fleet and is_shared:
                fleet.take(own, limits[unit], Column(own, unit.capitalize(), "count"))


def _unknown_unit(table: Table, name: str) -> str:
    """What the header gives as its unit, if that is none of ours."""
    title = table.title(name)
    if table.units[name] in (CUBIC_METRES if "volume" in name else KILOGRAMS):
        return ""
    words = list(words_of(" ".join(BRACKETS.findall(title))))
    last = words_of(title)[-1:]
    if mentions(title, "weight", "volume") and len(words_of(title)) > 1 and len(last[0]) <= _LONGEST_ABBREVIATION:
        words += last
    known = keys("unit_asides") | keys("weight") | keys("volume") | keys("owners") | keys("number") | {"in", "per"}
    return " ".join(word for word in dict.fromkeys(words) if word not in known and not word.isdigit())


def _question_units(table: Table, has_plain_capacity: bool) -> None:
    for name in (name for name in _MEASURES if name in table and table.texts(name)):
        option, title = "volume_unit" if "volume" in name else "weight_unit", table.title(name)
        unit = _unknown_unit(table, name)
        if getattr(table.options, option) or "load_unit" in table:
            continue
        is_own_unit = not mentions(title, "weight") and (is_counted(title) or (bool(unit) and has_plain_capacity))
        if option == "weight_unit" and is_own_unit and table.units[name] not in KILOGRAMS:
            table.note(f"Column {quoted(title)} is shown as kg. Give the vans' capacity in that column's own unit.")
        elif unit and not is_counted(unit):
            table.findings.ask(
                option, f"Column {quoted(title)} is in {quoted(unit)}, which is no unit that the planner knows."
            )
        elif option == "weight_unit" and _is_quantity(table, name):
            table.note(f"Column {quoted(title)} names no unit, so it was read as kg. If it is not, use --column.")


def has_amount(table: Table, row: int) -> bool:
    return any(re.search("[1-9]", table.text(row, name)) for name in amount_columns(table))


def read_goods(table: Table, deliveries: Collection[int]) -> dict[int, Goods]:
    """In the rows of `deliveries`, the usual columns hold what is delivered."""
    options = table.options
    weights, delivered = (read_amounts(table, name, KILOGRAMS, options.weight_unit) for name in ("load", "deliver"))
    volumes, delivered_volumes = (
        read_amounts(table, name, CUBIC_METRES, options.volume_unit) for name in ("volume", "deliver_volume")
    )
    counted = [(unit, is_delivered, read_amounts(table, name, {})) for name, unit, is_delivered in count_columns(table)]
    if "unit_weight" in table:
        items = next((values for unit, is_delivered, values in counted if unit == "items" and not is_delivered), {})
        each = read_amounts(table, "unit_weight", KILOGRAMS, options.weight_unit)
        weights = {row: round(min(weight * items.get(row, 1), 1e12), 9) for row, weight in each.items()}
        table.note(f"The weight is {quoted(table.title('unit_weight'))} times the number of items.")
    goods = {}
    for row in table.rows:
        load, deliver = _measured(weights, volumes, row), _measured(delivered, delivered_volumes, row)
        counts, deliver_counts = (
            {unit: values[row] for unit, is_delivered, values in counted if is_delivered == way and values.get(row)}
            for way in (False, True)
        )
        if row in deliveries and not any(deliver) and not deliver_counts:
            goods[row] = Goods((0.0,), load or (0.0,), {}, counts)
        else:
            goods[row] = Goods(load or (0.0,), deliver * any(deliver), counts, deliver_counts)
    return goods


def _measured(weights: dict[int, float], volumes: dict[int, float], row: int) -> tuple[float, ...]:
    return (weights.get(row, 0.0), volumes[row]) if row in volumes else (weights[row],) if row in weights else ()
