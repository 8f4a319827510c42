"""Turns typed and pasted cells into a changed day. A cell that cannot be read is set aside; the others count."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from gui.editors import typed
from gui.editors.suppliers.column import Column
from tdvrp.display.units import fixed
from tdvrp.errors import InputError, bad_input
from tdvrp.model import Point, Problem, Supplier

_USUAL_LOADING_MINUTES = 10.0


class BadCell(NamedTuple):
    text: str
    cause: str


def unused_ids(problem: Problem) -> Iterator[str]:
    """A deleted supplier's id is not reused while the road table has its legs."""
    taken = {*problem.numbers, *problem.depot_numbers, *(problem.roads.table.ids if problem.roads.table else ())}
    return (str(number) for number in count(len(problem.suppliers) + 1) if str(number) not in taken)


def blank_supplier(supplier_id: str, problem: Problem) -> Supplier:
    return Supplier(id=supplier_id, service=_USUAL_LOADING_MINUTES if problem.real_units else 0.0)


class CellReader:
    """Reads cells into suppliers of one day, keeping their ids apart."""

    def __init__(self, problem: Problem, columns: Sequence[Column], ids: set[str]) -> None:
        self._geographic, self._ids = problem.geographic, ids
        self._depot_ids = {depot.id for depot in problem.other_depots}
        self._columns = {column.key: column for column in columns}
        self._axes = [column.key for column in columns if column.read is None]

    def read(
        self, supplier: Supplier, cells: Mapping[str, str], bad: Mapping[str, BadCell]
    ) -> tuple[Supplier, dict[str, BadCell]]:
        """`bad` has the supplier's bad cells so far, by column key. Gives the supplier and its bad cells now."""
        still_bad = {key: cell for key, cell in bad.items() if key not in cells}
        for key, text in cells.items():
            column = self._columns[key]
            # Unchanged text is not read back, which would round the value.
            if column.read and text != column.text(supplier):
                try:
                    supplier = self._claim_id(supplier, column.read(supplier, text))
                except InputError as error:
                    still_bad[key] = BadCell(text, typed.cause_of(error))
        if any(axis in cells for axis in self._axes):
            supplier = self._read_position(supplier, cells, still_bad)
        return supplier, still_bad

    def _claim_id(self, before: Supplier, after: Supplier) -> Supplier:
        if after.id != before.id:
            if after.id in self._ids:
                raise bad_input(f'Another supplier has the id "{after.id}".', "Give each its own.")
            if after.id in self._depot_ids:
                raise bad_input(f'A depot or home has the id "{after.id}".', "Give each its own.")
            self._ids.add(after.id)
        return after

    def _read_position(self, supplier: Supplier, cells: Mapping[str, str], bad: dict[str, BadCell]) -> Supplier:
        present = {axis: self._columns[axis].text(supplier) for axis in self._axes}
        texts = present | {axis: bad.pop(axis).text for axis in self._axes if axis in bad}
        given = {axis: cells[axis] for axis in self._axes if axis in cells}
        texts |= given
        if len(given) == 1 and (pair := typed.split_pair(*given.values())):
            texts = dict(zip(self._axes, pair, strict=True))
        if texts == present:
            return supplier
        if not any(texts.values()):
            return replace(supplier, position=None)
        numbers, causes = {}, {}
        for axis, text in texts.items():
            try:
                numbers[axis] = self._read_coordinate(axis, text)
            except InputError as error:
                causes[axis] = typed.cause_of(error)
        if not causes:
            return replace(supplier, position=Point(numbers["x"], numbers["y"]))
        for axis, text in texts.items():
            if text != present[axis]:
                bad[axis] = BadCell(text, causes.get(axis) or next(iter(causes.values())))
        return supplier

    def _read_coordinate(self, axis: str, text: str) -> float:
        title = self._columns[axis].title
        if not text:
            raise bad_input(f"The {title.lower()} is missing.", "Give both halves of the position, or clear both.")
        number = typed.read_coordinate(text)
        limit = {"x": 180, "y": 90}[axis] if self._geographic else 10**9
        if not abs(number) <= limit:
            raise bad_input(f"{title} {text} is off the map.", f"Give -{fixed(limit)} to {fixed(limit)}.")
        return number
