"""The pins that a person has confirmed or moved, and saved. They hold for later days, also on the command line."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from tdvrp.display.message import Message
from tdvrp.display.names import listed, named
from tdvrp.model import Place, Point, Problem
from tdvrp.roads.addresses.words import key_of
from tdvrp.storage.remembered import Remembered, change_remembered, read_remembered


def pin_keys(place: Place) -> list[str]:
    """What a place is remembered by, as a sheet gives it; the most exact comes first.

    Coordinates in the sheet are part of the key, so a pin no longer applies once they have been changed there.
    """
    name, address = key_of(place.label), key_of(place.address)
    if place.position:
        return [f"{name} at {place.position.y:.6f},{place.position.x:.6f}"]
    # A bare id or "Depot" may mean another place tomorrow.
    is_named = place.label.casefold() != place.id.casefold()
    return [f"{name} in {address}", f"in {address}"] if address else [f"{name} in"] * is_named


def remembered_pins() -> Mapping[str, Point]:
    return read_remembered().pins


def remember_pins(changes: Mapping[str, Point | None]) -> tuple[str, ...]:
    """None forgets a key. Gives notes for the user."""

    def changed(known: Remembered) -> Remembered:
        return known._replace(pins={key: at for key, at in {**known.pins, **changes}.items() if at})

    return change_remembered(changed)


def forget_pins() -> None:
    change_remembered(lambda known: known._replace(pins={}))


def with_remembered_pins(
    problem: Problem, *, moves: bool = True, unsaved: Mapping[str, Point | None] | None = None
) -> tuple[Problem, tuple[str, ...]]:
    """A day from a sheet with its places where they were put before, and notes for the user.

    Without `moves`, only places that have no position get one. `unsaved` are the open day's own changes to the pins.
    """
    if not (problem.geographic and problem.real_units):
        return problem, ()
    known = read_remembered()
    # A day is asked for its missing positions again and again, but gets its moves once.
    troubles = known.notes if moves else ()
    if not (pins := {**known.pins, **(unsaved or {})}):
        return problem, troubles
    places: list[Place] = []
    located, moved = 0, []
    for place in problem.places:
        keys = pin_keys(place) if moves or place.position is None else ()
        if (pin := next(filter(None, map(pins.get, keys)), None)) and pin != place.position:
            located += place.position is None
            moved += [named(place)] * bool(place.position)
            place = replace(place, position=pin)
        places.append(place)
    if not located and not moved:
        return problem, troubles
    notes = [Message("position:remembered", count=located).note("remembered")] * bool(located)
    if moved:
        notes.append(Message("position:pin_moved", names=listed(moved)).note("moved"))
    end = len(problem.suppliers) + 1
    return replace(problem, depot=places[0], suppliers=places[1:end], other_depots=places[end:]), (*troubles, *notes)  # type: ignore[arg-type]
