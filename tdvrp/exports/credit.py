"""The credit that an export owes to OpenStreetMap."""

from __future__ import annotations

from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry

OSM_AUTHOR = "OpenStreetMap contributors"
OSM_LICENCE = "https://www.openstreetmap.org/copyright"
# Paper has no links, so OpenStreetMap's attribution guidelines ask for the address in print.
_CREDIT = f"Map data © {OSM_AUTHOR}, openstreetmap.org/copyright"


def map_credit(problem: Problem, map_geometry: MapGeometry | None = None) -> str:
    """Empty unless the day's distances, or the streets and paths that are drawn, come from a road map."""
    table = problem.roads.table
    is_measured = table is not None and table.kind in ("map", "server")
    return _CREDIT if is_measured or (map_geometry and map_geometry.credit) else ""
