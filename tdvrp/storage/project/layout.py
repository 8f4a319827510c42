"""How version 2 of the `.tdvrp` file holds a day. It is what released planners expect, so it never changes.

A new field needs no entry here. It is written only where it is used, and only such a file has the latest `VERSION`.
Later versions only add fields, whose defaults are what earlier files meant, so one reader serves all.
"""

from __future__ import annotations

from tdvrp import model
from tdvrp.model.under_way import Setback
from tdvrp.storage.codec import Codec, Layout
from tdvrp.storage.road_tables import TableRecord

FORMAT = "tdvrp-project"
VERSION = 3
LAYOUT_VERSION = 2


def _layout(names: str, *, sparse: bool = False) -> Layout:
    """A star marks a required field."""
    required = {name.rstrip("*") for name in names.split() if name.endswith("*")}
    return Layout(tuple(names.replace("*", "").split()), required, sparse)


_LAYOUTS: dict[type, Layout] = {
    model.Project: _layout("search uncertainty plan_is_stale plan baseline problem*"),
    model.SearchSettings: _layout("algorithm time_limit generations stagnation target seed threads paper"),
    model.PaperSettings: _layout("population tournament overlap mutation_rate heuristic_share"),
    model.Uncertainty: _layout("driving loading whole_day days"),
    model.Plan: _layout("routes*"),
    model.Route: _layout("vehicle_type* number* stops* locked pinned driver departure unloads", sparse=True),
    model.Problem: _layout(
        "name date objective geographic* real_units* finish_by_closing safety balance late_price loyalty under_way "
        "depot* other_depots fleet* traffic* suppliers* roads*"
    ),
    model.UnderWay: _layout("now* logs pace setbacks morning issued new_orders"),
    model.VehicleLog: _layout("vehicle_type* number* free_from out_of_service done"),
    model.Done: _layout("kind* id* arrive* start* leave* failed load deliveries confirmed", sparse=True),
    Setback: _layout("id* kind* windows"),
    model.Depot: _layout("id name position hours* address is_home"),
    model.VehicleType: _layout(
        "name* count capacity shift longest_shift driver_break fixed_cost distance_cost hourly_cost speed_factor "
        "features max_counts driver available trips unload_time start end unload_at max_stops max_distance profile"
    ),
    model.Break: _layout("length* window* after"),
    model.Traffic: _layout("name* curves* zones"),
    model.SpeedCurve: _layout("changes* factors*"),
    model.Zone: _layout("name* outline* curve*"),
    model.Supplier: _layout(
        "id* name position load* windows service* needs priority skipped address contact phone notes deliver counts "
        "deliver_counts due_at_depot ready_at_depot setup grace only_vehicles usual_vehicle days fault",
        sparse=True,
    ),
    model.Roads: _layout("detour* speed* table other_tables"),
}
CODEC = Codec(table_type=TableRecord, layouts=_LAYOUTS)
