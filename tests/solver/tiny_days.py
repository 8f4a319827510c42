"""Seeded days that are small enough to enumerate."""

import random
from dataclasses import replace

import numpy as np

from tdvrp.model import (
    LAST_STOP,
    OBJECTIVES,
    Break,
    Depot,
    LegTable,
    Problem,
    Roads,
    SpeedCurve,
    Supplier,
    Traffic,
    VehicleType,
)

KINDS = ("shift limit", "night", "non-triangle", "periods", "missing roads")
RULES = (
    "trips", "depots", "home", "last stop", "deliveries", "cut-off", "release", "pallets", "setup", "grace", "break",
    "break after", "longest", "max stops", "max distance", "tied", "types", "traffic", "profile", "priority", "finish",
)  # fmt: skip
TWIN_PEAKS = SpeedCurve(changes=(420, 570, 960, 1110), factors=(1, 0.5, 1, 0.55, 1))


def awkward_day(seed, kind=None):
    """Pickups only, with one thing that makes a supplier hard to reach. The kinds take turns."""
    draw, kind = random.Random(seed), kind or KINDS[seed % len(KINDS)]
    opens = draw.choice([1200, 1320]) if kind == "night" else draw.choice([360, 420, 480])
    reach = 60 if kind in ("shift limit", "night") else 30
    suppliers = [_pickup(draw, number, opens, reach) for number in range(1, draw.randint(3, 5) + 1)]
    is_limited = kind == "shift limit" or draw.random() < 0.3
    has_break = kind != "night" and draw.random() < 0.2
    van = VehicleType(
        count=None if kind == "shift limit" else draw.choice([None, None, 1, 2]),
        capacity=(draw.choice([600, 1200]),),
        shift=(opens, opens + 720),
        longest_shift=draw.choice([240, 300, 360, 480]) if is_limited else None,
        driver_break=Break(length=30, window=(690, 810)) if has_break else None,
        fixed_cost=draw.choice([0, 40]),
        distance_cost=0.5,
        hourly_cost=draw.choice([0, 30]),
    )
    has_traffic = kind in ("shift limit", "night") or (kind != "periods" and draw.random() < 0.5)
    day = Problem(
        name=f"{kind} {seed}",
        depot=Depot(position=(0, 0)),
        suppliers=suppliers,
        fleet=[van],
        traffic=Traffic(curves=[TWIN_PEAKS if has_traffic else SpeedCurve()]),
        roads=Roads(detour=1.2, speed=55),
        objective=draw.choice(OBJECTIVES),
        geographic=False,
    )
    if kind in ("shift limit", "night"):
        return day
    return replace(day, roads=replace(day.roads, table=_table(draw, day, kind)))


def mixed_day(seed, rules=None):
    """With `rules` left out, each of `RULES` is on about a third of the time."""
    draw = random.Random(seed)
    rules = {rule for rule in RULES if draw.random() < 0.35} if rules is None else set(rules)
    others = [Depot(id="east", name="East", position=_position(draw, 25), hours=(480, draw.choice([780, 1080])))]
    others *= "depots" in rules
    others += [Depot(id="home", name="Home", position=_position(draw, 20), is_home=True)] * ("home" in rules)
    fleet = [_vehicle(draw, name, rules) for name in ["Van", "Truck"][: 1 + ("types" in rules)]]
    suppliers = []
    for number in range(1, draw.randint(3, 4) + 1):
        suppliers.append(_job(draw, _pickup(draw, number, 420, 25), rules, fleet, suppliers))
    day = Problem(
        name=f"mixed {seed}: {', '.join(sorted(rules))}",
        depot=Depot(position=(0, 0), hours=(420, 1140)),
        other_depots=others,
        suppliers=suppliers,
        fleet=fleet,
        traffic=Traffic(curves=[TWIN_PEAKS if "traffic" in rules else SpeedCurve()]),
        roads=Roads(detour=1.2, speed=55),
        objective=draw.choice(OBJECTIVES),
        geographic=False,
        finish_by_closing="finish" in rules,
        late_price=draw.choice([0.1, 1.0]),
    )
    if "profile" not in rules:
        return day
    tables = _table(draw, day, "plain"), replace(_table(draw, day, "non-triangle"), profile="truck")
    return replace(day, roads=replace(day.roads, table=tables[0], other_tables=tables[1:]))


def _position(draw, reach):
    return draw.uniform(-reach, reach), draw.uniform(-reach, reach)


def _pickup(draw, number, day_opens, reach):
    opens = (day_opens + draw.randrange(0, 600, 15)) % 1440
    windows = [(opens, opens + draw.choice([30, 60, 120, 300]))]
    if draw.random() < 0.2:
        windows.append((windows[0][1] + 60, windows[0][1] + 150))
    return Supplier(
        id=f"S{number}",
        position=_position(draw, reach),
        load=(draw.randrange(50, 500, 10),),
        windows=windows if draw.random() < 0.75 else (),
        service=draw.choice([0, 5, 10, 25]),
    )


def _job(draw, pickup, rules, fleet, earlier):
    def sometimes(rule, share=0.5):
        return rule in rules and draw.random() < share

    changes = {}
    if sometimes("deliveries", 0.6):
        changes |= {"deliver": (draw.randrange(50, 500, 10),), "load": draw.choice([(0,), pickup.load])}
    if sometimes("pallets", 0.8):
        changes["deliver_counts" if changes and draw.random() < 0.5 else "counts"] = {"pallets": draw.randint(1, 3)}
    opens = pickup.windows[0].opens if pickup.windows else 600
    if sometimes("cut-off"):
        changes["due_at_depot"] = opens + draw.choice([60, 120, 240])
    if sometimes("release"):
        changes["ready_at_depot"] = max(opens - draw.choice([0, 45, 120]), 420)
    if sometimes("setup", 0.8):
        changes["setup"] = draw.choice([5, 15])
        if earlier and draw.random() < 0.4:
            changes["position"] = draw.choice(earlier).position
    if sometimes("grace", 0.7):
        changes |= {"grace": draw.choice([15, 45]), "windows": [(early := draw.randrange(420, 520, 10), early + 20)]}
    if sometimes("tied", 0.4):
        vehicle = draw.choice(fleet)
        changes["only_vehicles"] = {
            draw.choice([vehicle.name, f"{vehicle.name} {draw.randint(1, vehicle.count or 2)}"])
        }
    if sometimes("priority"):
        changes["priority"] = draw.choice([1, 5])
    return replace(pickup, **changes)


def _vehicle(draw, name, rules):
    places = ["", *["east"] * ("depots" in rules), *["home", "home"] * ("home" in rules)]
    rest = Break(length=30, window=(690, draw.choice([750, 810]))) if "break" in rules else None
    return VehicleType(
        name=name,
        count=draw.choice([1, 1, 2, None]),
        capacity=(draw.choice([500, 700, 1200]),),
        max_counts={"pallets": draw.randint(3, 5)} if "pallets" in rules else {},
        longest_shift=draw.choice([240, 420]) if "longest" in rules else None,
        driver_break=Break(length=30, after=draw.choice([120, 180, 270])) if "break after" in rules else rest,
        fixed_cost=draw.choice([0, 40]),
        distance_cost=draw.choice([0.4, 0.7]),
        hourly_cost=draw.choice([0, 30]),
        speed_factor=0.8 if name == "Truck" else 1.0,
        trips=draw.choice([2, None]) if "trips" in rules else 1,
        unload_time=draw.choice([0, 20]),
        start=draw.choice(places),
        end=LAST_STOP if "last stop" in rules else draw.choice(places),
        unload_at=draw.choice([(), (), ("east",), ("depot",)]) if "depots" in rules else (),
        max_stops=draw.randint(2, 3) if "max stops" in rules else None,
        max_distance=draw.choice([70, 120]) if "max distance" in rules else None,
        profile="truck" if "profile" in rules and (name == "Truck" or "types" not in rules) else "",
    )


def _table(draw, day, kind):
    points = np.array([place.position for place in day.places])
    distance = 1.2 * np.linalg.norm(points[:, None] - points, axis=2)

    def factors(*choices):
        return np.array([[draw.choice(choices) if way else 1 for way in row] for row in distance])

    if kind == "missing roads":
        distance = distance * factors(1, 1, np.inf)
    if kind == "non-triangle":
        distance = distance * factors(1, 1, 1, 3)
    time = distance * 60 / 55 * (factors(1, 1, 1.5, 4) if kind == "non-triangle" else 1)
    periods = {}
    if kind == "periods":
        by_period = [time * factors(1, 1, 1.5, 3) for _ in range(4)]
        periods = {"period_changes": (480, 600, 900), "period_times": np.array(by_period)}
    ids = [place.id for place in day.places[1:]]
    return LegTable(kind="matrix", ids=ids, distance=distance, time=time, **periods)
