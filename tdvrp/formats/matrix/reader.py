"""Distance and time matrices from a spreadsheet, matched to a day by supplier id."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from tdvrp.display.names import listed, named
from tdvrp.display.units import Units, format_speed
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import read_grids
from tdvrp.formats.matrix.labels import TIMES_ONLY, Label, read_label
from tdvrp.formats.matrix.layouts import Places, RawMatrix, find_matrices, says_it_has_legs
from tdvrp.formats.matrix.numbers import as_numbers
from tdvrp.model import DAY, LegTable, Problem, Traffic
from tdvrp.model.straight_lines import estimated_distances

_Filled = tuple[RawMatrix, np.ndarray]
_STAND_IN = re.compile(r"9{3,}|10{4,}|32767|65535|2147483647|4294967295")
_STAND_IN_RATIO = 5
_LONGEST_REAL_LEG = 900  # km or minutes
_BELIEVABLE_DETOURS = (0.9, 5.0)
_BELIEVABLE_SPEEDS = (3.0, 140.0)


def attach_matrix(
    problem: Problem, path: str | os.PathLike[str], columns: Mapping[str, str] | None = None
) -> tuple[Problem, tuple[str, ...]]:
    """The day with the file's matrices as its road table, and notes. `columns` explains a list of legs' headers."""
    try:
        return attach_grids(problem, read_grids(path), Path(path).name, columns)
    except InputError as error:
        raise InputError(error.faults, path) from None


def attach_grids(
    problem: Problem, grids: list[Grid], source: str, columns: Mapping[str, str] | None = None
) -> tuple[Problem, tuple[str, ...]]:
    places, notes = Places(problem), list[str]()
    matrices = _read_matrices(grids, places, read_label(Path(source).stem), columns or {})
    matrices = [(raw, _without_stand_in(raw, values, notes)) for raw, values in matrices]
    kept = _places_in(matrices, places)
    matrices = [(raw, _completed(raw, values, kept, places, notes)) for raw, values in matrices]
    distances = [matrix for matrix in matrices if matrix[0].label.quantity == "distance"]
    times = [matrix for matrix in matrices if matrix[0].label.quantity == "time"]
    distance = _only(distances, "distances", "Keep one.")
    changes, period_times, time = _times(times)
    straight = estimated_distances(problem, kept)
    notes += _doubts(problem, distance, time, straight)
    if distance is None:
        assert time is not None
        distance = np.where(np.isfinite(straight + time), straight, time * problem.roads.speed / 60)
        notes.append("The file has no distances, so they are estimated.")
    elif time is None:
        notes.append(f"The file has no times, so vans drive {format_speed(problem.roads.speed)} before traffic.")
    table = LegTable(
        kind="matrix",
        source=source,
        profile="" if distances else TIMES_ONLY,
        ids=tuple(places.ids[place] for place in kept[1:]),
        distance=distance,
        time=time,
        period_changes=changes,
        period_times=period_times,
    )
    if period_times is not None:
        problem = replace(problem, traffic=Traffic())
        notes.append("The times for each period already include traffic, so the day's traffic pattern is now none.")
    problem = replace(problem, roads=replace(problem.roads, table=table, other_tables=()))
    return problem, tuple(dict.fromkeys([*notes, *_left_out(problem, table)]))


def _read_matrices(grids: list[Grid], places: Places, label: Label, columns: Mapping[str, str]) -> list[_Filled]:
    """A list of stops can pass for a broken matrix, so its faults count only if nothing else is there."""
    matrices: list[_Filled] = []
    errors = []
    for grid in (grid for grid in grids if not grid.hidden):
        try:
            found = find_matrices(grid, places, label, columns)
            matrices += [(raw, as_numbers(raw, len(places.ids), grid.separator)) for raw in found]
        except InputError as error:
            if says_it_has_legs(grid) or read_label(grid.name).quantity:
                raise
            errors.append(error)
    if errors and not matrices:
        raise errors[0]
    return matrices


def _without_stand_in(raw: RawMatrix, values: np.ndarray, notes: list[str]) -> np.ndarray:
    """Programs write a number such as 99999 where there is no road. It stands far above every real leg."""
    finite = values[np.isfinite(values)]
    highest = finite.max(initial=0)
    written = f"{highest / (raw.label.scale or 1):.0f}"
    is_round = _STAND_IN.fullmatch(written) or re.fullmatch(r"9{3,}\.9+", f"{highest / (raw.label.scale or 1):.12g}")
    if not is_round or highest < max(_LONGEST_REAL_LEG, _STAND_IN_RATIO * finite[finite < highest].max(initial=0)):
        return values
    notes.append(f'The value {written} in the matrix looks like "no road", and was read as that.')
    return np.where(values == highest, np.inf, values)


def _places_in(matrices: list[_Filled], places: Places) -> np.ndarray:
    found = {place for raw, _ in matrices for leg in raw.cells for place in leg}
    if not found - {0}:
        raise bad_input(
            f"It holds no matrix with this day's ids, such as {listed([quoted(one) for one in places.ids[:3]])}.",
            'Put the ids along the top row and down the first column, or use columns "from", "to", "km", "minutes". '
            "Name other headers like --roads-column from=A.",
        )
    if 0 not in found:
        raise bad_input("The matrix lacks the depot.", f'Add it, with the id {quoted(places.ids[0])} or "depot".')
    return np.array(sorted(found))


def _completed(raw: RawMatrix, values: np.ndarray, kept: np.ndarray, places: Places, notes: list[str]) -> np.ndarray:
    values = values[np.ix_(kept, kept)]
    given = ~np.isnan(values)
    if given.any() and not (given & given.T).any():
        values = np.where(given, values, values.T)
        notes.append("The matrix gives each leg in one direction only, so the way back is taken to be the same.")
    np.fill_diagonal(values, 0)
    if missing := kept[np.argwhere(np.isnan(values))[:20]].tolist():
        raise InputError(
            raw.fault(
                f"The {raw.label.quantity} from {places.ids[origin]} to {places.ids[target]} is missing.",
                'Give it, or write "no road".',
                *raw.cells.get((origin, target), ("", None, None))[1:],
            )
            for origin, target in missing
        )
    return values


def _only(matrices: list[_Filled], what: str, remedy: str) -> np.ndarray | None:
    """Copies are allowed, and so is one matrix in two units."""
    for raw, values in matrices[1:]:
        if not np.allclose(values, matrices[0][1], rtol=0.01, atol=0.06):
            raise InputError([raw.fault(f"This is a second, different matrix of {what}.", remedy)])
    return matrices[0][1] if matrices else None


def _times(matrices: list[_Filled]) -> tuple[tuple[float, ...], np.ndarray | None, np.ndarray | None]:
    """When periods change, each period's times, and the free-flow times, which are the fastest of all."""
    plain = [matrix for matrix in matrices if matrix[0].label.start is None]
    usual = _only(plain, "times", 'Keep one, or head each with its period, like "minutes 07:00-09:30".')
    if len(plain) == len(matrices):
        return (), None, usual
    starts, stack = _periods([matrix for matrix in matrices if matrix[0].label.start is not None], usual)
    if (np.isinf(stack) != np.isinf(stack[0])).any() or ((stack == 0) != (stack[0] == 0)).any():
        raise bad_input(
            'A leg is 0 or "no road" in some periods only.', "Give it a time in every period, or in none of them."
        )
    return tuple(starts[1:]), stack, stack.min(axis=0)


def _periods(timed: list[_Filled], usual: np.ndarray | None) -> tuple[list[float], np.ndarray]:
    """The matrix with no period fills the hours that the others leave. Without one, they must leave no gap."""
    spans = [(raw.label.start or 0.0, raw.label.end, raw, values) for raw, values in timed]
    # A night that runs past midnight covers the small hours of this day too.
    spans += [(0.0, end - DAY, raw, values) for start, end, raw, values in spans if end and start < DAY < end]
    spans.sort(key=lambda span: span[0])
    periods = [(0.0, usual)] if usual is not None and spans[0][0] > 0 else []
    for index, (start, end, raw, values) in enumerate(spans):
        periods.append((start, values))
        following = spans[index + 1][0] if index + 1 < len(spans) else np.inf
        if following == start or (end or start) > following:
            cause = f"The period from {Units().time(start)} overlaps the one from {Units().time(following)}."
            raise InputError([raw.fault(cause, "Let each period end when the next one starts.")])
        if end is not None and following - end > 1:
            if usual is not None:
                periods.append((end, usual))
            elif following < np.inf:
                cause = f"No matrix covers {Units().time(end)} to {Units().time(following)}."
                raise InputError([raw.fault(cause, "Add one for those hours, or one with no period for all others.")])
    return [start for start, _ in periods], np.array([values for _, values in periods])


def _doubts(problem: Problem, distance: np.ndarray | None, time: np.ndarray | None, straight: np.ndarray) -> list[str]:
    """A heading can name the wrong unit."""
    if not problem.real_units:
        return []
    doubts = []
    detour = None if distance is None else _typical_ratio(distance, straight / problem.roads.detour)
    if detour and not _BELIEVABLE_DETOURS[0] <= detour <= _BELIEVABLE_DETOURS[1]:
        doubts.append(f"The distances are typically {detour:.3g} times the straight line. Check their unit.")
    speed = None if time is None else _typical_ratio(straight if distance is None else distance, time / 60)
    if speed and not _BELIEVABLE_SPEEDS[0] <= speed <= _BELIEVABLE_SPEEDS[1]:
        doubts.append(f"The matrix makes vans drive about {format_speed(speed)}. Check its units.")
    return doubts


def _typical_ratio(above: np.ndarray, below: np.ndarray) -> float | None:
    usable = np.isfinite(above + below) & (below > 0)
    return float(np.median(above[usable] / below[usable])) if usable.any() else None


def _left_out(problem: Problem, table: LegTable) -> list[str]:
    ids, by_id = set(table.ids), {place.id: place for place in problem.places[1:]}
    missing = [one for one in problem.places[1:] if one.id not in ids and not getattr(one, "skipped", False)]
    length = table.distance if table.time is None else table.distance + table.time
    stranded = np.isinf(length[0] + length[:, 0])[1:]
    notes = [
        ([one for one in missing if one.position], "Not in the matrix, so straight lines stand in: {}."),
        ([one for one in missing if not one.position], "Not in the matrix and with no position, so unassigned: {}."),
        (
            [by_id[one] for one, no_way in zip(table.ids, stranded, strict=True) if no_way],
            "The matrix has no direct road from the depot and back for: {}.",
        ),
    ]
    return [text.format(listed([named(one) for one in suppliers])) for suppliers, text in notes if suppliers]
