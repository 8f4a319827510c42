"""The pins that a person has confirmed or moved, and saved. They hold for later days, also on the command line."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from tdvrp.display.names import listed, named
from tdvrp.display.units import plural
from tdvrp.folders import data_folder
from tdvrp.model import Place, Point, Problem
from tdvrp.notes import Note
from tdvrp.roads.addresses.words import key_of
from tdvrp.storage.atomic import write_atomically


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


def remembered_pins() -> dict[str, Point]:
    try:
        return _decoded(_path().read_bytes())
    except (OSError, ValueError):
        return {}


def remember_pins(changes: Mapping[str, Point | None]) -> None:
    """None forgets a key. A file that cannot be read is never written over."""
    path, pins = _path(), dict[str, Point]()
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with contextlib.suppress(FileNotFoundError):
            pins = _decoded(path.read_bytes())
    except ValueError:
        path.replace(path.with_suffix(".damaged"))
    kept = {key: {"lat": at.y, "lon": at.x} for key, at in {**pins, **changes}.items() if at}
    write_atomically(path, json.dumps(kept, indent=0).encode())


def forget_pins() -> None:
    remember_pins(dict.fromkeys(remembered_pins()))


def with_remembered_pins(
    problem: Problem, *, moves: bool = True, unsaved: Mapping[str, Point | None] | None = None
) -> tuple[Problem, tuple[str, ...]]:
    """A day from a sheet with its places where they were put before, and notes for the user.

    Without `moves`, only places that have no position get one. `unsaved` are the open day's own changes to the pins.
    """
    if not (problem.geographic and problem.real_units and (pins := {**remembered_pins(), **(unsaved or {})})):
        return problem, ()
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
        return problem, ()
    notes = [Note(f"{plural(located, 'place')} located as on an earlier day.", "remembered")] * bool(located)
    if moved:
        notes.append(Note(f"Not at the sheet's coordinates, but where you moved the pin: {listed(moved)}.", "moved"))
    end = len(problem.suppliers) + 1
    return replace(problem, depot=places[0], suppliers=places[1:end], other_depots=places[end:]), tuple(notes)  # type: ignore[arg-type]


def _path() -> Path:
    return data_folder() / "pins.json"


def _decoded(content: bytes) -> dict[str, Point]:
    try:
        pins = {key: Point(float(at["lon"]), float(at["lat"])) for key, at in json.loads(content).items()}
    except (TypeError, KeyError, AttributeError, RecursionError) as error:
        raise ValueError from error
    return {key: at for key, at in pins.items() if abs(at.x) <= 180 and abs(at.y) <= 90}
