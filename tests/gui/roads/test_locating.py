from dataclasses import replace

import pytest

from gui.roads import controller, locating
from gui.roads.locate_dialog import LocateDialog
from tdvrp.model import Depot, Supplier, VehicleType
from tdvrp.roads.addresses.pins import pin_keys, remember_pins, remembered_pins
from tdvrp.roads.extracts import file
from tdvrp.roads.measure import is_measured
from tests.days import plan_of
from tests.roads.country import EAST, west_day, write_country
from tests.roads.hazards import city_day, spot
from tests.roads.town import at, town_day

ADDRESSES = {"S": "12 Mill Lane", "E": "Mühlenweg 5", "F": "Mühlenweg 7", "X": "The old barn"}


def address_day():
    suppliers = [Supplier(id=name, address=address) for name, address in ADDRESSES.items()]
    return replace(town_day(), depot=Depot(address="Hauptstr. 5"), suppliers=suppliers)


def press_plan(desk):
    """Gives the list of the days that planning was then started on."""
    planned = []

    def plan():
        if not desk.roads.locate_first(plan):
            planned.append(desk.document.problem)

    plan()
    return planned


def choose(desk, kind, text=""):
    (dialog,) = [dialog for dialog in desk.findChildren(LocateDialog) if dialog.isVisible()]
    if text:
        dialog.fields[kind].setText(text)
    dialog.options[kind].click()
    dialog.accept()
    desk.settle()


def retype(desk, text):
    review = desk.roads.review
    review.typed.setText(text)
    review.search_button.click()
    desk.settle()
    review.accept_button.click()
    desk.settle()


def test_plan_leads_through_map_and_review_and_the_next_day_asks_nothing(desk, town):
    desk.open(address_day())
    planned, review = press_plan(desk), desk.roads.review
    choose(desk, "map", town)
    assert (review.isVisible(), review.list.topLevelItemCount(), planned) == (True, 3, [])
    review.good_button.click()
    desk.settle()
    assert (review.list.topLevelItemCount(), planned) == (1, [])
    retype(desk, "20 Mill Lane")
    (day,) = planned
    assert (is_measured(day), day.supplier("X").position, review.isVisible()) == (True, at(2.5, 1), False)
    desk.save()
    desk.open(address_day())
    assert (press_plan(desk), review.isVisible()) == ([day], False)


def test_rows_that_are_added_later_get_their_remembered_positions(desk):
    barn = Supplier(id="X", address="The old barn")
    remember_pins(dict.fromkeys(pin_keys(barn), at(1, 1)))
    desk.document.edit_problem("add", town_day(barn))
    assert press_plan(desk)[0].supplier("X").position == at(1, 1)


def test_the_rest_can_be_left_out_but_closing_the_review_plans_nothing(desk, town):
    desk.open(address_day())
    abandoned = press_plan(desk)
    choose(desk, "map", town)
    desk.roads.review.close()
    planned = press_plan(desk)
    desk.settle()
    desk.roads.review.leave_button.click()
    desk.settle()
    assert (abandoned, len(planned), len(press_plan(desk))) == ([], 1, 1)


def test_with_no_map_coordinates_are_typed_and_the_blank_canvas_takes_no_click(desk):
    desk.open(replace(address_day(), suppliers=[Supplier(id="X", address="The old barn")]))
    planned = press_plan(desk)
    choose(desk, "hand")
    assert not desk.roads.review.place_button.isEnabled()
    retype(desk, "1.004, 10.004")
    retype(desk, "1,008; 10,008")
    assert [place.position for place in planned[0].places] == [at(1, 1), at(2, 2)]


def test_a_depot_with_no_address_is_asked_for_in_words(desk, town, monkeypatch):
    monkeypatch.setattr(locating, "ask_for_text", lambda *_: "Hauptstr. 5")
    desk.open(replace(address_day(), depot=Depot(), suppliers=[Supplier(id="S", address="12 Mill Lane")]))
    planned = press_plan(desk)
    choose(desk, "map", town)
    assert [place.position for place in planned[0].places] == [at(3.5, 3), at(1.5, 1)]


def test_a_saved_pin_is_remembered_for_the_next_sheet_unless_it_is_undone(desk):
    desk.open(town_day())
    desk.move_supplier("B", at(1, 1))
    desk.save()
    desk.document.undo_stack.undo()
    desk.save()
    assert remembered_pins() == {}
    desk.move_supplier("B", at(1, 1))
    desk.move_supplier("B", at(2, 2))
    desk.save()
    desk.open(town_day(), plan=plan_of("AB"))
    assert desk.document.problem == town_day()
    desk.open(town_day())
    assert desk.document.problem.supplier("B").position == at(2, 2)
    desk.move_supplier("B", at(3, 3))
    desk.save()
    desk.open(town_day())
    assert desk.document.problem.supplier("B").position == at(3, 3)


def test_a_vehicle_that_becomes_a_truck_gets_its_table_before_planning(desk, city):
    desk.open(city_day(A=spot(300, 0)))
    desk.roads.open_file(city)
    desk.settle()
    desk.document.edit_problem("fleet", replace(desk.document.problem, fleet=[VehicleType(profile="truck")]))
    planned = press_plan(desk)
    desk.settle()
    assert [table.profile for table in planned[0].roads.other_tables] == ["truck"]


def test_a_large_map_asks_for_the_town_and_widens_for_a_moved_supplier(desk, town_file, tmp_path, monkeypatch):
    monkeypatch.setattr(file, "LARGEST_WHOLE", 0)
    answers = iter(["Nowhere", "Westby"])
    monkeypatch.setattr(controller, "ask_for_text", lambda *_: next(answers))
    desk.open(replace(west_day(), depot=Depot(address="7 West Row B"), suppliers=[]))
    desk.roads.open_file(write_country(tmp_path / "country.osm.pbf"))
    desk.settle()
    assert desk.document.problem.depot.position == spot(150, 105)
    desk.open(west_day())
    desk.move_supplier("A", spot(EAST + 50, 0))
    assert desk.document.problem.roads.table.distance[0, 1] == pytest.approx(80, abs=0.1)


def test_street_names_show_only_when_zoomed_in(desk, town, qtbot):
    desk.roads.open_file(town)
    desk.settle()

    def names_show():
        qtbot.wait(300)
        pictures = []
        for is_visible in (False, True):
            desk.roads.street_names.setVisible(is_visible)
            pictures.append(desk.canvas.grab().toImage())
        return pictures[0] != pictures[1]

    qtbot.waitUntil(names_show)
    desk.canvas.zoom(4)
    qtbot.waitUntil(lambda: not names_show())
