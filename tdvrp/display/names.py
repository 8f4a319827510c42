"""Places as they are named in notes and errors."""

from __future__ import annotations

from collections.abc import Sequence

from tdvrp.display.units import Units, fixed
from tdvrp.model import Depot, Place
from tdvrp.model.far_places import FarPlace
from tdvrp.notes import Note

_MOST_NAMED = 10


def named(place: Place) -> str:
    """A supplier's name comes with its id, since names may repeat."""
    return place.label if isinstance(place, Depot) or place.label == place.id else f"{place.label} [{place.id}]"


def question_position(far: FarPlace, units: Units) -> Note:
    return Note(
        f"Is {named(far.place)} in the right place? It is {units.distance(far.km)} from all others.", "far place"
    )


def listed(names: Sequence[str]) -> str:
    more = f" and {fixed(len(names) - _MOST_NAMED)} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
