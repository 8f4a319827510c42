"""Every remedy that a message offers is followed as it is printed, and gives what it promises."""

import json
import re
import shlex

import pytest

from tdvrp.cli import main
from tdvrp.importing.options import CHOICES, flag
from tests.formats.sheet.books import ROWS, as_text, as_xlsx, sheet

DEPOT = ["--depot", "40.4168,-3.7038"]
PLACES = sheet("Site ID", "S1", "S2")
LINES = "Order,lat,lon,Part,Weight\n7,40.41,-3.71,a,10\n7,40.41,-3.71,b,10\n"
_FLAG = r'--[a-z-]+(?: (?:"[^"]*"|(?!or\b)[^\s,;"-](?:[^\s,;]*[^\s,;.])?))?'


def weights(day):
    return [one["load"][0] for one in day["suppliers"]]


def delivered(day):
    return [sum(one["deliver"]) for one in day["suppliers"]]


def hours(day):
    return day["suppliers"][0]["windows"]


def key(name):
    return lambda day: [one[name] for one in day["suppliers"]]


def capacities(day):
    return [van["capacity"] for van in day["fleet"]]


# Each sheet, what to look at, and the result of each remedy that its message offers. None is a further fault.
CASES = {
    "no headers": (
        ROWS[1:],
        weights,
        {
            "--column id=A --column name=B --column type=C --column lat=D "
            "--column lon=E --column load=F --column open=G --column close=H --column service_minutes=I": [
                1100.5,
                85,
                420.25,
            ]
        },
    ),
    "products": (sheet("Tin (kg),Lead (kg)", "5,7"), weights, {"--column load=C+D": [12], "--ignore-rest": [0]}),
    "rivals": (
        sheet("Gross weight,Total weight", "9,7"),
        weights,
        {"--column load=C": [9], "--column load=D": [7], "--column load=C+D": [16]},
    ),
    "ticks": (
        sheet("Pickup", "1", "0", "1"),
        key("skipped"),
        {"--column active=C": [False, True, False], "--column load=C": [False] * 3},
    ),
    "references": (
        sheet("Load", "5012", "5047", "5101"),
        weights,
        {"--column id=C": [0, 0, 0], "--column load=C": [5012, 5047, 5101]},
    ),
    "hours": (sheet("Blorp", "8-12"), hours, {"--column hours=C": [[480, 720]], "--ignore-rest": []}),
    "vans": (
        sheet("Blorp", "Van 1", "Van 2"),
        key("usual_vehicle"),
        {"--column usual_vehicle=C": ["Van 1", "Van 2"], "--column vehicle=C": ["", ""], "--ignore-rest": ["", ""]},
    ),
    "types": (
        sheet("type,load", "Pickup,4", "Kiosk,7", "Old stall,2"),
        delivered,
        {'--type "Kiosk=delivery" --type "Old stall=delivery"': [0, 7, 2]},
    ),
    "decimal": (as_text(sheet("load", "1.250"), ";"), weights, {"--decimal point": [1.25], "--decimal comma": [1250]}),
    "weight": (
        sheet("Weight (stone)", "2"),
        weights,
        {
            f"--weight-unit {unit}": [kg]
            for unit, kg in zip(CHOICES["weight_unit"], (2, 2000, 0.90718474, 0.002, 0.056699046, 200), strict=True)
        },
    ),
    "volume": (
        sheet("Volume (bbl)", "1000"),
        lambda day: round(day["suppliers"][0]["load"][1], 3),
        {
            f"--volume-unit {unit}": m3
            for unit, m3 in zip(CHOICES["volume_unit"], (1000, 1, 28.317, 0.001, 3.785), strict=True)
        },
    ),
    "times": (
        sheet("open,close", "600,900"),
        hours,
        {"--time-unit minutes": [[600, 900]], "--time-unit seconds": [[10, 15]], "--time-unit clock": [[360, 540]]},
    ),
    "loading": (
        sheet("Stop time", "900"),
        key("service_minutes"),
        {"--service-unit minutes": [900], "--service-unit seconds": [15]},
    ),
    "negative": (sheet("load", "-4"), delivered, {"--negative-loads delivery": [4]}),
    "lines": (LINES, weights, {"--repeated-loads add": [20], "--repeated-loads once": [10]}),
    "copy": (LINES.replace(",b,", ",a,").replace("Weight", "Pallets"), key("pallets"), {"--repeated-loads add": [20]}),
    "ids": (sheet("id", "a", "a"), key("id"), {"--repeated-ids apart": ["a", "a/2"]}),
    "dates": (
        sheet("date,load", "2031-03-04,1", "2031-03-05,2"),
        weights,
        {"--date 2031-03-04": [1], "--date 2031-03-05": [2], "--date all": [1, 2]},
    ),
    "weekdays": (
        sheet("days,load", "Mon,1", "Fri,2"),
        weights,
        {"--date 2031-03-07": [2], "--date Monday": [1], "--date Friday": [2], "--date all": [1, 2]},
    ),
    "numbered days": (
        sheet("Day,load", "1,5", "2,6"),
        weights,
        {"--date 1": [5], "--date 2": [6], "--date all": [5, 6]},
    ),
    "date order": (
        sheet("from_date,by_date", "03/04/2031,03/04/2031"),
        lambda day: day["date"],
        {"--date-order day-first": "2031-04-03", "--date-order month-first": "2031-03-04"},
    ),
    "swapped": (
        [["lat", "lon"], [-3.711, 40.411]],
        key("lat"),
        {"--coordinates swapped": [40.411], "--coordinates degrees": [-3.711]},
    ),
    "sheets": (as_xlsx(Mon=sheet("load", "1"), Tue=sheet("load", "2")), weights, {'--sheet "Mon"': [1]}),
    "two sheets of loads": (
        as_xlsx(Sites=PLACES, Am=[["Site ID", "kg"], ["S1", 4]], Pm=[["Site ID", "kg"], ["S2", 5]]),
        weights,
        {'--sheet "Am"': [4, 0]},
    ),
    "dropped orders": (
        as_xlsx(Sites=PLACES, Orders=[["Who", "Weight"], ["S1", 4], ["S8", 5], ["S9", 6]]),
        weights,
        {'--role "Orders=orders"': None, "--ignore-rest": [0, 0]},
    ),
    "dropped fleet": (
        as_xlsx(Sites=PLACES, Ours=[["Kind", "Q7"], ["Small van", 700]]),
        capacities,
        {'--role "Ours=fleet"': None, "--ignore-rest": [[1500]]},
    ),
    "capacity": (
        as_xlsx(Sites=PLACES, Fleet=[["name", "count", "Q7"], ["Van", 2, 700]]),
        capacities,
        {"--column fleet.capacity=C": [[700]], "--ignore-rest": [[]]},
    ),
    "vehicles": (sheet("type,Payload", "Van,600", "Truck,900"), weights, {"--column lat=A": [0, 0]}),
}


def offers_in(remedy):
    """Each run of flags, with "a|b" as one offer for each."""
    remedy = remedy.replace("YYYY-MM-DD", "2031-03-07").replace("--depot LAT,LON", "").replace("with --fleet", "")
    for run in re.findall(rf"{_FLAG}(?: {_FLAG})*", remedy):
        start, _, last = run.rpartition(" ")
        yield from [f"{start} {choice}" for choice in last.split("|")] if "|" in last else [run]


@pytest.fixture
def check(capsys):
    def check(path, *flags):
        main(["check", str(path), "--json", *flags])
        return json.loads(capsys.readouterr().out)

    return check


@pytest.mark.parametrize("case", CASES)
def test_each_remedy_gives_what_it_promises(read, check, case):
    content, look, expected = CASES[case]
    path = read.save(content)
    offers = list(offers_in(check(path, *DEPOT)["faults"][0]["remedy"]))
    assert offers == list(expected)
    for offer in offers:
        day = check(path, *DEPOT, *shlex.split(offer))
        if expected[offer] is None:
            assert not set(offers_in(" ".join(fault["remedy"] for fault in day["faults"]))) & {offer}
        else:
            assert look(day) == expected[offer], offer


def test_the_cases_cover_every_choice_that_can_be_asked_about():
    offered = " ".join(offer for *_, expected in CASES.values() for offer in expected)
    never_asked = {"goods", "visits", "orders"}
    assert [name for name in CHOICES.keys() - never_asked if flag(name) not in offered] == []


def test_the_remedies_for_a_missing_depot(read, check):
    rows = sheet("id,type", "a,", "b,")
    assert "--depot LAT,LON or --depot-row N" in check(read.save(rows))["faults"][0]["remedy"]
    assert key("id")(check(read.path, "--depot-row", "2")) == ["b"]
    assert key("id")(check(read.path, *DEPOT)) == ["a", "b"]
    assert key("id")(check(read.save(sheet("id,type", "a,depot", "b,")))) == ["b"]


def test_a_sheet_that_would_be_dropped_can_be_read_by_following_its_remedies(read, check):
    path, flags = read.save(CASES["dropped fleet"][0]), list(DEPOT)
    while "faults" in (day := check(path, *flags)):
        flags += shlex.split(next(offers_in(day["faults"][0]["remedy"])))
        assert len(flags) < 10
    assert capacities(day) == [[700]]


@pytest.mark.parametrize(
    ("corner", "name", "remedy"),
    [("km", "legs.csv", "top left cell"), ("", "legs km.csv", "file's name")],
)
def test_the_remedies_for_a_square_with_no_unit(read, check, tmp_path, corner, name, remedy):
    path, square = read.save(sheet("id,type", "D,depot", "A,")), ",D,A\nD,0,7\nA,8,0\n"
    (tmp_path / "bare.csv").write_text(square, encoding="utf-8")
    (fault,) = check(path, "--roads", str(tmp_path / "bare.csv"))["faults"]
    assert remedy in fault["remedy"] and "heading" not in fault["remedy"]
    (tmp_path / name).write_text(corner + square, encoding="utf-8")
    assert "faults" not in check(path, "--roads", str(tmp_path / name))


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("Q7,Pallets", {"--column pallets=D": (5000, 2), "--ignore-rest": (5000, None)}),
        ("Q8", {"--column load=C": (5000, None), "--ignore-rest": (5000, None)}),
    ],
)
def test_the_remedies_for_a_layout_that_has_changed(read, check, tmp_path, headers, expected):
    saved = str(tmp_path / "firm.tdvrpm")
    check(read.save(sheet("Q7", "1")), *DEPOT, "--column", "load=C", "--weight-unit", "t", "--save-mapping", saved)
    path = read.save(sheet(headers, "5,2" if "," in headers else "5"))
    (fault,) = check(path, "--mapping", saved)["faults"]
    days = {offer: check(path, "--mapping", saved, *offer.split()) for offer in offers_in(fault["remedy"])}
    assert {offer: (*weights(day), day["suppliers"][0].get("pallets")) for offer, day in days.items()} == expected


def test_the_remedy_for_orders_that_name_no_supplier(read, check):
    path = read.save(as_xlsx(Sites=PLACES, Orders=[["Who", "Weight"], ["S1", 4], ["S8", 5], ["S9", 6]]))
    flags = [*DEPOT, "--role", "Orders=orders"]
    (offer,) = offers_in(check(path, *flags)["faults"][0]["remedy"])
    assert [fault["row"] for fault in check(path, *flags, *offer.split())["faults"]] == [3, 4]
