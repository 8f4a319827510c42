"""Writes the sample days: python -m resources.samples.make"""

from __future__ import annotations

import csv
from dataclasses import replace
from itertools import product
from random import Random

from resources.samples import SAMPLE_SHEET, SAMPLES
from tdvrp.display.units import Units
from tdvrp.model import Depot, Point, Problem, Project, Roads, Supplier, VehicleType, Window, Zone
from tdvrp.model.defaults import for_a_working_day
from tdvrp.model.presets import traffic_preset
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tdvrp.storage.project.file import save_project

# Latitude, longitude, spread in km, share of suppliers. The small day keeps to the first NEAR_TOWNS.
TOWNS = {
    "Leicester": (52.636, -1.131, 1.5, 7), "Beaumont Leys": (52.667, -1.165, 0.7, 2), "Oadby": (52.599, -1.080, 0.7, 2),
    "Wigston": (52.583, -1.105, 0.8, 2), "Syston": (52.699, -1.076, 0.6, 2), "Blaby": (52.574, -1.165, 0.6, 1),
    "Loughborough": (52.772, -1.213, 1.1, 3), "Coalville": (52.723, -1.365, 1.0, 2), "Groby": (52.662, -1.228, 0.5, 1),
    "Hinckley": (52.540, -1.376, 1.1, 3), "Lutterworth": (52.457, -1.203, 0.6, 2), "Kibworth": (52.538, -0.998, 0.5, 1),
    "Melton Mowbray": (52.764, -0.887, 0.9, 2), "Market Harborough": (52.479, -0.921, 0.9, 2),
    "Ashby-de-la-Zouch": (52.747, -1.471, 0.7, 1), "Shepshed": (52.769, -1.293, 0.6, 1),
    "Earl Shilton": (52.577, -1.313, 0.6, 1), "Market Bosworth": (52.624, -1.404, 0.4, 1),
}  # fmt: skip
NEAR_TOWNS = 12
# Choices of opening hours, usual kg, kg a cubic metre, need.
TRADES: dict[str, tuple[list[list[tuple[float, float]]], float, float, str]] = {
    "Bakery": ([[(7, 9)], [(8, 11)], [(12, 14.5)]], 110, 130, ""),
    "Dairy": ([[(7.5, 10.5)], [(12, 16)]], 190, 380, "chilled"),
    "Growers": ([[(8, 11)], [(10, 14)]], 170, 220, ""),
    "Knitwear": ([[(8.5, 12.5), (13.5, 16.5)], [(14, 16)]], 90, 70, ""),
    "Printers": ([[(13, 16)], [(15, 17.5)]], 150, 350, ""),
    "Castings": ([[(8, 12), (13, 15.5)], [(8, 12)]], 430, 700, "tail lift"),
    "Packaging": ([[(8, 17)], [(10, 12)]], 120, 60, ""),
    "Joinery": ([[(8, 12.5), (13.5, 17)], [(9, 12)]], 200, 160, ""),
    "Electronics": ([[(13, 15)], [(14.5, 17)]], 60, 110, ""),
    "Coffee Roasters": ([[(9, 11)], [(11, 14)]], 80, 250, ""),
}
WORDS = (
    "Amberlock Brackenfold Cinderleaf Dapplewick Embergate Fernspire Gorsewell Hazelmoor Ironwren Juniperfield "
    "Kestrelbank Larchmead Mossgable Nettlecombe Otterspan Pipitbrook Quillmarsh Rushlight Sorrelgate Teaselford "
    "Umberhill Vetchcroft Willowmint Yarrowbeck Slatewing Thistlekiln"
)
STREETS = ("Bobbin Way", "Tenter Yard", "Shuttle Lane", "Limekiln Rise", "Towpath Road", "Spindle Court", "Anvil Park")
NOTES = ("Ring the bell at the side gate.", "Bring back the empty crates.", "Narrow yard: reverse in.", *[""] * 9)
CENTRE = ((-1.158, 52.638), (-1.145, 52.652), (-1.118, 52.653), (-1.104, 52.638), (-1.114, 52.620), (-1.146, 52.620))
NAMES = "Alba Bruno Cleo Dario Edda Finn Greta Hugo Ines Jory Kira Lio Mina Nico Orla Pia"
DRIVERS = NAMES.split()
DEPOT = Depot(position=Point(-1.186, 52.612), hours=Window(6 * 60, 19 * 60), address="1 Pallet Way, Leicester")
ROADS = Roads(detour=1.3, speed=48)
VAN = for_a_working_day(VehicleType(count=1, capacity=(1300, 11), fixed_cost=45, distance_cost=0.4, hourly_cost=24))


def invent_supplier(draw: Random, number: int, word: str, trade: str, towns: list[str]) -> Supplier:
    town = draw.choices(towns, [TOWNS[town][3] for town in towns])[0]
    (latitude, longitude, spread, _), (hours, weight, density, need) = TOWNS[town], TRADES[trade]
    weight = 5 * round(weight * draw.uniform(0.5, 1.5) / 5)
    return Supplier(
        id=f"S{number:03}",
        name=f"{word} {trade}",
        position=Point(round(draw.gauss(longitude, spread / 68), 5), round(draw.gauss(latitude, spread / 111), 5)),
        load=(weight, round(weight / density, 1)),
        windows=tuple(Window(opens * 60, closes * 60) for opens, closes in draw.choice(hours)),
        service=10 + 5 * (weight // 150),
        needs=frozenset([need]),
        address=f"{draw.randint(1, 90)} {draw.choice(STREETS)}, {town}",
        contact=draw.choice(["Goods out desk", "Dispatch office", "Reception", "Yard office"]),
        phone=f"0116 496 0{number:03}",  # a range that is set aside for fiction
        notes=draw.choice(NOTES),
    )


def invent_fleet(counts: tuple[int, int, int]) -> tuple[VehicleType, ...]:
    chilled = replace(VAN, name="Chiller", capacity=(1100, 9), features=frozenset(["chilled"]), fixed_cost=55)
    truck = replace(
        VAN, name="Truck", capacity=(2600, 28), features=frozenset(["tail lift"]), fixed_cost=80, distance_cost=0.6,
        speed_factor=0.9,
    )  # fmt: skip
    drivers = iter(DRIVERS)
    return tuple(
        replace(kind, name=f"{kind.name} {number}", driver=next(drivers))
        for kind, count in zip((VAN, chilled, truck), counts, strict=True)
        for number in range(1, count + 1)
    )


def invent_day(name: str, size: int, towns: list[str], counts: tuple[int, int, int]) -> Problem:
    draw = Random(size)
    names = draw.sample(list(product(WORDS.split(), TRADES)), size)
    day = Problem(
        name=name,
        depot=DEPOT,
        suppliers=tuple(invent_supplier(draw, number, *name, towns) for number, name in enumerate(names, 1)),
        fleet=invent_fleet(counts),
        roads=ROADS,
        safety=RECOMMENDED_SAFETY,
    )
    curve = traffic_preset("dense-centre", day).curves[0]
    centre = Zone(name="City centre", outline=tuple(Point(*corner) for corner in CENTRE), curve=curve)
    return replace(day, traffic=replace(traffic_preset("twin-peaks", day), zones=(centre,)))


def invent_two_depots() -> Problem:
    """Two small vans go out three times each, and bring empty crates back to the growers and dairies."""
    draw = Random(2)
    towns = ["Leicester", "Beaumont Leys", "Syston", "Groby", "Loughborough", "Shepshed"]
    suppliers = []
    for number, word in enumerate(draw.sample(WORDS.split(), 24), 1):
        trade = draw.choice(["Growers", "Dairy", "Joinery", "Packaging", "Printers"])
        one = invent_supplier(draw, number, word, trade, towns)
        weight, returns = one.weight + 60, trade in ("Growers", "Dairy")
        hours = draw.choice([(8, 13), (8, 17)] if returns else [(8, 17), (9, 16), (12, 17)])
        suppliers.append(
            replace(
                one,
                load=(weight,),
                service=one.service + 10,
                counts={"pallets": 1 + weight // 280},
                deliver=(10 * draw.randint(3, 8),) if returns else (),
                due_at_depot=14 * 60 if trade == "Dairy" else None,
                windows=(Window(hours[0] * 60, hours[1] * 60),),
                needs=frozenset(),
                notes="Leave the empty crates by the gate." * returns,
            )
        )
    north = Depot(
        id="north", name="North depot", position=Point(-1.235, 52.781), hours=DEPOT.hours,
        address="4 Wharf Row, Loughborough",
    )  # fmt: skip
    van = replace(VAN, capacity=(1000,), max_counts={"pallets": 5})
    day = Problem(
        name="Two depots",
        depot=replace(DEPOT, id="city", name="City depot"),
        other_depots=(north,),
        suppliers=tuple(suppliers),
        fleet=(
            replace(van, name="Van 1", driver=DRIVERS[0]),
            replace(van, name="Van 2", driver=DRIVERS[1], start=north.id, end=north.id),
            replace(van, name="Van 3", driver=DRIVERS[2]),
        ),
        roads=ROADS,
        safety=RECOMMENDED_SAFETY,
    )
    return replace(day, traffic=traffic_preset("twin-peaks", day))


def write_sheet(day: Problem) -> None:
    def cells(place: Depot | Supplier, kind: str, windows: tuple[Window, ...]) -> list[object]:
        assert place.position
        times = [Units().time(time) for window in windows for time in window]
        return [place.id, place.name, kind, place.position.y, place.position.x, *[*times, "", ""][:4], place.address]

    header = (
        "id,name,type,lat,lon,open,close,open2,close2,address,load,volume,service_minutes,needs,contact,phone,notes"
    )
    rows = [[*cells(day.depot, "depot", (day.depot.hours,)), *[""] * 7]]
    for one in day.suppliers:
        figures = (f"{figure:g}" for figure in (*one.load, one.service))
        rows.append(
            [*cells(one, "supplier", one.windows), *figures, "".join(one.needs), one.contact, one.phone, one.notes]
        )
    with SAMPLE_SHEET.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def invent_days() -> tuple[Problem, ...]:
    """In the order of `SAMPLES`."""
    small = invent_day("Small sample day", 40, list(TOWNS)[:NEAR_TOWNS], (2, 2, 2))
    busy = invent_day("Busy sample day", 200, list(TOWNS), (8, 4, 4))
    # Routes of 20 stops need the widest margin to keep every van on time on 9 days in 10.
    return small, invent_two_depots(), replace(busy, safety=1.0)


if __name__ == "__main__":
    days = invent_days()
    for sample, day in zip(SAMPLES, days, strict=True):
        save_project(sample.path, Project(problem=day))
    write_sheet(days[0])
