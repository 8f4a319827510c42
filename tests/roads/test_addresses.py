import os
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit

import pytest

from tdvrp.errors import PlannerError
from tdvrp.folders import cache_folder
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
        ("Müller GmbH, Halle 3, Hauptstrase 5, Gridton, Deutschland", (3.5, 3)),
        ("Acme Ltd Mill Lane 12 Gridton", (1.5, 1)),
        ("Studio 54, Mill Lane, 12, Gridtn", (1.5, 1)),
        ("12 Mil Lane, 4050-100", (1.5, 1)),
        ("Rua de Sao Joaõo 7-A 4050 Gridton", (0.5, 2)),
        ("Muehlenweg 3", (2, 3.5)),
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
        ("12 Hill Lane", "similar name"),
        ("Rua de São João I 7A", "similar name"),
        ("Flat 12, Mill Lane", "no house number"),
        ("Eastby, Mill Lane 12", "eastby"),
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


def test_a_missing_number_is_estimated_between_its_neighbours_and_says_so(prepared_town):
    book = AddressBook(prepared_town.features_folder)
    match = book.find("Mühlenweg 5")
    assert (match.position, match.is_good) == (pytest.approx(at(2, 3.6)), True)
    assert "estimated between 3 and 9" in match.doubt
    assert not book.find("Mühlenweg 6").is_good
    assert not book.find("Mühlenweg 5, Lisbon").is_good


def test_a_firm_is_known_by_the_places_own_name(prepared_town):
    book, address = AddressBook(prepared_town.features_folder), "Green Bakery Mill Lane 12"
    assert (bool(book.find(address).doubt), book.find(address, "Green Bakery").doubt) == (True, "")


def test_a_position_is_not_given_to_an_address_that_changed_meanwhile():
    day = town_day(Supplier(id="S", address="12 Mill Lane"))
    found = {unlocated_places(day)[0]: at(1, 1)}
    assert with_positions(day, found).supplier("S").position == at(1, 1)
    assert with_positions(with_supplier(day, "S", address="1 North Road"), found).supplier("S").position is None


def place(column=1.0, number="12", road="Mill Lane", postcode="4050-100"):
    x, y = at(column, 1)
    details = {"road": road, "town": "Gridton", "postcode": postcode} | ({"house_number": number} if number else {})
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


@pytest.mark.parametrize(
    ("typed", "postcode", "is_sure"),
    [
        ("4050-100", "4050-100", True),
        ("4050", "4050-100", True),
        ("4050-100", "4050", True),
        ("", "4050-100", True),
        ("4200-100", "4050-100", False),
        ("4050-999", "4050-100", False),
        ("LS1 4AP", "LS1 4AP", True),
        ("LS9 4AP", "LS1 4AP", False),
        ("00-950", "00-950", True),
        ("31-042", "00-950", False),
    ],
)
def test_a_servers_answer_under_another_postcode_is_doubtful(no_waiting, typed, postcode, is_sure):
    with scripted(lambda request: request.reply([place(postcode=postcode)])) as server:
        match = Nominatim(server.address).find(f"12 Mill Lane, {typed} Gridton")
    assert ("another postcode" in match.doubt, not match.doubt) == (not is_sure, is_sure)


def test_the_search_leans_to_the_depots_area_and_leaves_out_firm_and_unit(no_waiting):
    with scripted(lambda request: request.reply([place()])) as server:
        match = Nominatim(server.address, near=at(0, 0)).find("Acme, Unit 4, 12 Mill Lane, Gridton, England", "Acme")
    query = parse_qs(urlsplit(server.requests[0].path).query)
    assert (query["q"], query["viewbox"], match.doubt) == (["12 Mill Lane, Gridton, England"], ["9,0,11,2"], "")


@pytest.mark.parametrize(("answer", "requests"), [([], 2), ([place()], 1)])
def test_only_an_empty_answer_expires(no_waiting, answer, requests):
    with scripted(lambda request: request.reply(answer)) as server:
        Nominatim(server.address).find("12 Mill Lane")
        os.utime(next((cache_folder() / "addresses").iterdir()), (10**9, 10**9))
        Nominatim(server.address).find("12 Mill Lane")
    assert len(server.requests) == requests
