from itertools import pairwise
from urllib.parse import parse_qs, urlsplit

import pytest

from tdvrp.errors import PlannerError
from tdvrp.model import Supplier
from tdvrp.roads.addresses import nominatim
from tdvrp.roads.addresses.book import AddressBook
from tdvrp.roads.addresses.locate import unlocated_places, with_positions
from tdvrp.roads.addresses.nominatim import Nominatim
from tests.days import with_supplier
from tests.roads.servers import scripted
from tests.roads.town import at, town_day


@pytest.mark.parametrize(
    ("address", "spot"),
    [
        ("12 Mill Lane", (1.5, 1)),
        ("MILL LN 12, 4050-100 Gridton, Portugal", (1.5, 1)),
        ("Unit 3, 22 Mill Lane, Gridton", (2.5, 1)),
        ("R. Sao Joao, n.º 7-A", (0.5, 2)),
        ("Hauptstr. 5", (3.5, 3)),
        ("1 North Rd, Eastby", (3.5, 4)),
    ],
)
def test_sure_matches_in_the_extract(prepared_town, address, spot):
    match = AddressBook(prepared_town.features_folder).find(address)
    assert (match.position, match.doubt) == (at(*spot), "")


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("14 Mill Lane", "no number 14"),
        ("Rua de São João 7", "no number 7"),
        ("Mill Lane", "no house number"),
        ("12 Mil Lane", "similar name"),
        ("12 Old Mill Lane", "old"),
        ("Old Mill Lane 12", "old"),
        ("12 Mill Lane, Lisbon", "lisbon"),
        ("20 Mill Lane, Lisbon", "lisbon"),
        ("12 Mill Lane, Eastby", "eastby"),
        ("12 Mill Lane, 1000-001", "1000"),
        ("1 North Road", "more than one place"),
        ("3 Quay Street", "no number 3"),
        ("9 Nowhere Crescent", "no such street"),
        ("'; --", "no such street"),
    ],
)
def test_doubtful_matches_in_the_extract(prepared_town, address, words):
    match = AddressBook(prepared_town.features_folder).find(address)
    assert words in match.doubt
    assert (match.position is None) == (words == "no such street")


def test_a_position_is_not_given_to_an_address_that_changed_meanwhile():
    day = town_day(Supplier(id="S", address="12 Mill Lane"))
    found = {unlocated_places(day)[0]: at(1, 1)}
    assert with_positions(day, found).supplier("S").position == at(1, 1)
    assert with_positions(with_supplier(day, "S", address="1 North Road"), found).supplier("S").position is None


def place(column=1.0, number="12", road="Mill Lane"):
    x, y = at(column, 1)
    details = {"road": road, "town": "Gridton"} | ({"house_number": number} if number else {})
    return {"lon": str(x), "lat": str(y), "display_name": f"{number}, {road}, Gridton", "address": details}


@pytest.fixture
def no_waiting(monkeypatch):
    monkeypatch.setattr(nominatim, "SECONDS_APART", 0.0)


@pytest.mark.parametrize(
    ("places", "words"),
    [
        ([place(), place(1.1)], ""),
        ([place(number=""), place()], ""),
        ([], "no such address"),
        ([place(number="")], "not the house number"),
        ([place(road="Mill Road")], "another name"),
        ([place(), place(4)], "more than one place"),
        ([place(2000)], "km from the depot"),
    ],
)
def test_a_servers_matches_are_judged(no_waiting, places, words):
    with scripted(lambda request: request.reply(places)) as server:
        match = Nominatim(server.address, near=at(0, 0)).find("12 Mill Lane, Gridton")
    assert words in match.doubt
    assert bool(match.doubt) == bool(words)


def test_requests_are_a_second_apart_named_and_never_repeated():
    with scripted(lambda request: request.reply([])) as server:
        for address in ["1 A&B Road #2", "2 Rua São João", "1  A&B Road #2"]:
            Nominatim(server.address).find(address)
    asked = [parse_qs(urlsplit(request.path).query)["q"] for request in server.requests]
    assert asked == [["1 A&B Road #2"], ["2 Rua São João"]]
    assert all(later.arrived - earlier.arrived >= 1 for earlier, later in pairwise(server.requests))
    assert server.requests[0].headers["User-Agent"].startswith("tdvrp/")


@pytest.mark.parametrize(("body", "status"), [(b"Blocked", 403), (b"<html>", 200), ({}, 200), ([{"lat": "nan"}], 200)])
def test_bad_answers_are_explained_and_not_kept(no_waiting, body, status):
    answers = iter([(body, status), ([place()], 200)])
    with scripted(lambda request: request.reply(*next(answers))) as server:
        with pytest.raises(PlannerError, match="Check its address"):
            Nominatim(server.address).find("12 Mill Lane")
        assert Nominatim(server.address).find("12 Mill Lane").position == at(1, 1)
