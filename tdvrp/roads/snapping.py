"""Judges the road to which a router has moved each place, and notes what the user must know of it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from tdvrp.display.message import Message
from tdvrp.display.names import listed, named
from tdvrp.display.region import region
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model import Depot, Place, Supplier
from tdvrp.roads.osrm.router import Router
from tdvrp.roads.progress import ProgressToken

Trouble = Literal["", "far", "cut off", "moved", "off road"]
MINOR_TROUBLES = ("moved", "off road")  # the place is still planned

# Metres from a pin to its road. OSRM itself accepts any distance, even thousands of km.
FAR = 500.0
_WORTH_A_LOOK = 150.0
# Metres by which the road in use may be farther than the place's own, which the vehicle cannot reach.
_UNNOTICED, _WALKABLE = 40.0, 100.0

_NOTES: dict[Trouble, str] = {
    "far": "roads:far", "cut off": "roads:cut_off", "moved": "roads:moved", "off road": "roads:off_road",
}  # fmt: skip


class Snap(NamedTuple):
    """`gap` is the metres from the place to the road from which it was measured."""

    place: Place
    gap: float
    trouble: Trouble

    @property
    def is_unreachable(self) -> bool:
        return self.trouble in ("far", "cut off")


def snap_of(place: Place, gap: float, no_way: bool, routers: Sequence[Router], progress: ProgressToken) -> Snap:
    """The place's own road is the nearest that any of the day's vehicles may use, whether or not it can be reached."""
    own = gap
    if _UNNOTICED < gap < math.inf and place.position:
        own = min(gap, *(router.gap(place.position, progress) for router in routers))
    trouble: Trouble = ""
    if own > FAR:
        trouble = "far"
    elif no_way or gap > FAR or (gap - own > _WALKABLE and isinstance(place, Supplier)):
        trouble = "cut off"
    elif gap - own > _UNNOTICED:
        trouble = "moved"
    elif gap > _WORTH_A_LOOK:
        trouble = "off road"
    return Snap(place, gap, trouble)


def require_depot_on_map(snap: Snap, profile: str) -> None:
    if snap.trouble == "far":
        raise bad_input(
            f"The depot is {_length(snap.gap)} from the nearest road of this map.",
            "Choose a map that covers it, or check that its latitude and longitude are not swapped.",
        )
    if snap.trouble == "cut off":
        raise bad_input(
            f"The depot is {_length(snap.gap)} from the nearest road that a {profile or 'vehicle'} can reach.",
            "Move its pin to where the vehicles join the public road.",
        )


def snap_notes(snaps: Mapping[str, list[Snap]], served: set[str]) -> tuple[str, ...]:
    """`snaps` go by vehicle profile. `served` names the places that some vehicle reaches."""
    names: dict[tuple[str, Trouble, str], list[str]] = {}
    said = set()
    for profile, of_profile in snaps.items():
        for trouble in _NOTES:
            for snap in (snap for snap in of_profile if snap.trouble == trouble):
                is_skipped = isinstance(snap.place, Supplier) and snap.place.skipped
                if not is_skipped and (named(snap.place), snap.is_unreachable) not in said:
                    said.add((named(snap.place), snap.is_unreachable))
                    is_served = snap.is_unreachable and named(snap.place) in served
                    code = "roads:for_other_vehicles" if is_served else _NOTES[trouble]
                    names.setdefault((code, trouble, profile or "van"), []).append(_name(snap))
    return tuple(
        Message(code, names=listed(places), vehicle=vehicle).note(trouble)
        for (code, trouble, vehicle), places in names.items()
    )


def _name(snap: Snap) -> str:
    is_plain_depot = isinstance(snap.place, Depot) and snap.place.label == "Depot"
    name = str(Message("roads:the_depot")) if is_plain_depot else named(snap.place)
    return name if snap.trouble == "cut off" or snap.gap == math.inf else f"{name} ({_length(snap.gap)})"


def _length(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 and not region().miles else Units().distance(metres / 1000)
