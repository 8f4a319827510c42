"""Places as they are named in notes and errors."""

from __future__ import annotations

from collections.abc import Sequence

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import Depot, Place
from tdvrp.model.far_places import FarPlace
from tdvrp.notes import Note

_MOST_NAMED = 10


def named(place: Place) -> str:
    """A supplier's name comes with its id, since names may repeat."""
    return place.label if isinstance(place, Depot) or place.label == place.id else f"{place.label} [{place.id}]"


def question_position(far: FarPlace, units: Units) -> Note:
    return Message("position:far", units, place=named(far.place), distance=far.km).note("far place")


def listed(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return ", ".join(names)
    return str(Message("word:and_more", names=names[:_MOST_NAMED], count=len(names) - _MOST_NAMED))
