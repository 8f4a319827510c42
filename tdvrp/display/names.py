"""Places as they are named in notes and errors."""

from __future__ import annotations

from collections.abc import Sequence

from tdvrp.display.units import fixed
from tdvrp.model import Depot, Place

_MOST_NAMED = 10


def named(place: Place) -> str:
    """A supplier's name comes with its id, since names may repeat."""
    return place.label if isinstance(place, Depot) or place.label == place.id else f"{place.label} [{place.id}]"


def listed(names: Sequence[str]) -> str:
    more = f" and {fixed(len(names) - _MOST_NAMED)} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
