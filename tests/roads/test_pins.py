from dataclasses import replace

from tdvrp.model import Depot, Supplier
from tdvrp.roads.addresses.pins import pin_keys, remember_pins, with_remembered_pins
from tdvrp.roads.attach import attach_roads
from tests.days import with_supplier
from tests.roads.town import at, town_day

FARM = Supplier(id="F", name="Hill Farm", address="Behind the church")


def remember(place, position):
    remember_pins(dict.fromkeys(pin_keys(place), position))


def test_a_confirmed_address_is_not_asked_about_again_however_it_is_written(town):
    remember(FARM, at(1, 1))
    day, notes = attach_roads(town_day(replace(FARM, id="7", address="BEHIND THE CHURCH.")), town)
    assert (day.supplier("7").position, [note.kind for note in notes]) == (at(1, 1), ["remembered"])


def test_two_firms_at_one_address_keep_their_own_pins():
    other = replace(FARM, id="G", name="Garage")
    remember(FARM, at(1, 1))
    remember(other, at(2, 2))
    day, _ = with_remembered_pins(town_day(FARM, other))
    assert [day.supplier(name).position for name in "FG"] == [at(1, 1), at(2, 2)]


def test_a_moved_pin_holds_until_the_sheets_coordinates_change():
    day = town_day()
    remember(day.supplier("B"), at(1, 1))
    moved, (note,) = with_remembered_pins(day)
    assert (moved.supplier("B").position, note.kind) == (at(1, 1), "moved")
    assert with_remembered_pins(day, moves=False) == (day, ())
    assert with_remembered_pins(with_supplier(day, "B", position=at(3, 3)))[1] == ()


def test_a_place_with_neither_name_nor_address_is_not_remembered():
    assert pin_keys(Depot()) == pin_keys(Supplier(id="1")) == []
