"""The Traffic sheet: one row for each period of the day, on all roads or in a zone."""

from __future__ import annotations

import re
from typing import NamedTuple

from tdvrp.display.units import Units, format_speed
from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.importing.applying.fields import read_amounts
from tdvrp.importing.applying.hours import read_hours
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import SPEEDS
from tdvrp.importing.values import parse_pair
from tdvrp.model import DAY, Point, SpeedCurve, Traffic, Zone

_FASTEST_FACTOR = 5.0


class SheetTraffic(NamedTuple):
    """`free_flow` is the highest speed, where the sheet gives km/h."""

    traffic: Traffic
    free_flow: float | None = None


def traffic_from(table: Table, name: str, *, geographic: bool = True) -> SheetTraffic:
    windows = read_hours(table, "from", "until", "period")
    factors, free_flow = _read_factors(table)
    outlines = table.read("outline", lambda text: _parse_outline(text, geographic))
    zones: dict[str, list[int]] = {}
    for row in table.rows:
        zones.setdefault(table.text(row, "zone"), []).append(row)
        if not table.text(row, "speed"):
            table.fault(row, "speed", "The period has no speed.", "Give a share of the free-flow speed, like 60%.")
        elif not any(table.text(row, column) for column in ("from", "until", "period")):
            table.fault(row, "from" if "from" in table else "period", "The period has no hours.", "Fill them in.")
    curves, drawn = {}, []
    for zone, rows in zones.items():
        periods = sorted((*window, row) for row in rows if row in factors for window in windows.get(row, ()))
        curves[zone] = _curve(table, periods, factors)
        if outline := next((outlines[row] for row in rows if row in outlines), None):
            if zone:
                drawn.append(Zone(name=zone, outline=outline, curve=curves[zone]))
            else:
                table.fault(rows[0], "outline", "The outline belongs to no zone.", "Name the zone in each of its rows.")
        elif zone and not any(table.text(row, "outline") for row in rows):
            remedy = 'List its corners under "outline", or leave the zone empty for all roads.'
            table.fault(rows[0], "zone", f"Zone {quoted(zone)} has no outline.", remedy)
    return SheetTraffic(Traffic(name=name, curves=(curves.get("", SpeedCurve()),), zones=tuple(drawn)), free_flow)


def _read_factors(table: Table) -> tuple[dict[int, float], float | None]:
    speeds, is_absolute = (
        read_amounts(table, "speed"),
        any(one.column.unit in SPEEDS for one in table.sources.get("speed", ())),
    )
    free_flow = max(speeds.values(), default=0) if is_absolute else 0
    if free_flow:
        table.note(f"The highest speed in the traffic sheet, {format_speed(free_flow)}, was taken as free flow.")
    factors = {}
    for row, speed in speeds.items():
        if 0.001 <= speed / (free_flow or 1) <= _FASTEST_FACTOR:
            factors[row] = round(speed / (free_flow or 1), 9)
        else:
            cause = f"{quoted(table.text(row, 'speed'))} is not a share of the free-flow speed."
            table.fault(row, "speed", cause, 'Write 0.6 or 60%, or head the column "speed (km/h)".')
    return factors, free_flow or None


def _curve(table: Table, periods: list[tuple[float, float, int]], factors: dict[int, float]) -> SpeedCurve:
    """Time that no period covers flows freely. A period with no end lasts until the next one."""
    pieces = []
    for place, (opens, closes, row) in enumerate(periods):
        if not table.text(row, "until") and not table.text(row, "period") and place + 1 < len(periods):
            closes = max(periods[place + 1][0], opens + 1)
        elif closes % 5 == 4:
            closes += 1  # 08:59 means until 09:00
        pieces.append((opens, closes, row))
        if opens < DAY < closes and closes - DAY <= periods[0][0]:
            pieces.append((0.0, closes - DAY, row))
    starts, reached, last_row = {0.0: 1.0}, 0.0, 0
    for opens, closes, row in sorted(pieces):
        if opens < reached or opens == closes:
            cause = f"The period from {Units().time(opens)} " + (
                f"overlaps the one in row {last_row + 1}." if opens < reached else "has no length."
            )
            table.fault(row, "from" if "from" in table else "period", cause, "Let each end before the next begins.")
            continue
        if opens > reached:
            table.note("Hours that the traffic sheet leaves out are taken as free flow.")
        starts |= {opens: factors[row], closes: 1.0}
        reached, last_row = closes, row
    if reached == DAY:
        del starts[DAY]
    return SpeedCurve(changes=tuple(starts)[1:], factors=tuple(starts.values()))


def _parse_outline(text: str, geographic: bool) -> tuple[Point, ...]:
    corners = [parse_pair(f"({corner})") for corner in re.split(r"[;|\n]", text) if corner.strip()]
    if len(corners) < 3 or (geographic and any(abs(lat) > 90 or abs(lon) > 180 for lat, lon in corners)):
        raise bad_input("The outline is not three or more corners.", "Write them like 41.15, -8.62; 41.16, -8.60; …")
    return tuple(Point(*(corner[::-1] if geographic else corner)) for corner in corners)
