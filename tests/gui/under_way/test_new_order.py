"""A new order's near misses, and the look-up of its address."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.roads.choices import remember
from gui.under_way.new_order import NewOrderDialog
from tdvrp.model import Depot, Plan, Problem, Project, Supplier
from tdvrp.roads.addresses.book import AddressBook
from tdvrp.schedule import evaluate
from tests.days import line_day, with_supplier, with_van
from tests.gui.desk import PATIENCE_MS
from tests.gui.under_way.test_typing import opened, retype
from tests.replanning.test_events import morning
from tests.roads.fixtures import prepared_town, town, town_file  # noqa: F401
from tests.roads.servers import scripted
from tests.roads.test_addresses import place
from tests.roads.town import at


def order_at(qtbot, day, position, hours=""):
    dialog = opened(qtbot, NewOrderDialog(None, morning(day), 485, None, has_map=False))
    for field, text in ((dialog.position, position), (dialog.weight, "50"), (dialog.hours, hours)):
        field.setText(text)
    dialog.refresh()
    return dialog


def choose(dialog, row):
    dialog.listing.setCurrentItem(dialog.listing.topLevelItem(row))
    dialog.accept_button.click()
    return evaluate(dialog.outcome.problem, dialog.outcome.plan)


def test_a_near_miss_is_shown_but_taken_only_when_chosen(qtbot):
    dialog = order_at(qtbot, with_van(line_day(), count=1), "30, 0", "8:00-8:28")
    assert [row[:4] for row in dialog.listing.rows] == [
        ("Van 1", "Supplier A", "08:40", "12 minutes late"),
        ("No van for now",),
    ]
    assert "Rush" not in dialog.outcome.plan.routes[0].stops
    schedule = choose(dialog, 0)
    assert (schedule.routes[0].stops[1].id, schedule.violations) == ("Rush", ())


def test_a_near_miss_names_another_supplier_that_it_makes_late(qtbot):
    day = with_supplier(with_van(line_day(), count=1), "B", windows=[(480, 515)])
    dialog = order_at(qtbot, day, "15, 0", "8:00-8:30")
    assert dialog.listing.rows[0][3] == "5 minutes late at Supplier B"
    assert choose(dialog, 0).violations == ()


def test_a_near_miss_is_shown_beside_an_extra_van(qtbot):
    dialog = order_at(qtbot, line_day(), "30, 0", "8:00-8:37")
    assert [(row[0], row[3]) for row in dialog.listing.rows] == [("Van 2 (extra van)", ""), ("Van 1", "3 minutes late")]


@pytest.fixture
def dialog(qtbot):
    mill = Supplier(id="M", name="Mill", address="3 Quay St", position=at(1, 1))
    project = Project(problem=Problem(depot=Depot(position=at(0, 0)), suppliers=[mill]), plan=Plan())
    return opened(qtbot, NewOrderDialog(None, project, 600, None, has_map=False))


def type_address(qtbot, dialog, text):
    retype(dialog.address, text)
    QTest.keyClick(dialog.address, Qt.Key.Key_Tab)
    qtbot.waitUntil(lambda: not dialog._addresses.is_busy, timeout=PATIENCE_MS)


def test_an_address_is_found_on_the_offline_map(qtbot, dialog, town, prepared_town):  # noqa: F811
    remember(usual_map=prepared_town.source)
    type_address(qtbot, dialog, "12 Mill Lane")
    retype(dialog.weight, "50")
    dialog.accept_button.click()
    expected = AddressBook(prepared_town.features_folder).find("12 Mill Lane", "").position
    assert dialog.outcome.problem.supplier("Rush").position == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("is_on", [False, True])
def test_the_address_server_is_asked_only_if_it_is_turned_on(qtbot, dialog, is_on):
    with scripted(lambda request: request.reply([place()])) as server:
        remember(address_server=server.address, address_server_on=is_on)
        type_address(qtbot, dialog, "12 Mill Lane, Gridton")
    assert (len(server.requests), bool(dialog.position.text())) == (is_on, is_on)
    assert ("no map" in dialog.address_note.text()) != is_on


def test_a_doubtful_match_waits_for_the_users_word(qtbot, dialog):
    with scripted(lambda request: request.reply([place(2000)])) as server:
        remember(address_server=server.address, address_server_on=True)
        type_address(qtbot, dialog, "12 Mill Lane, Gridton")
    assert (dialog.position.text(), "km from the depot" in dialog.address_note.text()) == ("", True)
    dialog.use_guess.click()
    assert dialog.position.text()


def test_a_servers_failure_is_explained(qtbot, dialog):
    with scripted(lambda request: request.reply(b"Blocked", 403)) as server:
        remember(address_server=server.address, address_server_on=True)
        type_address(qtbot, dialog, "12 Mill Lane, Gridton")
    assert "Check its address" in dialog.address_note.text()


def test_a_found_position_goes_with_its_address_and_a_typed_one_stays(qtbot, dialog):
    type_address(qtbot, dialog, "3 quay st")
    assert (dialog.address_note.text(), bool(dialog.position.text())) == ("Found: the address of Mill", True)
    type_address(qtbot, dialog, "9 Other Road")
    assert dialog.position.text() == ""
    retype(dialog.position, "0.5, 10")
    type_address(qtbot, dialog, "3 Quay St")
    assert dialog.position.text() == "0.5, 10"


def test_each_box_reaches_the_order(qtbot):
    day = with_van(with_supplier(line_day(), "A", load=(100, 1), counts={"pallets": 1}), features={"chilled"})
    dialog = order_at(qtbot, day, "30, 0", "9-12")
    texts = {"name": "Mill", "phone": "0611", "volume": "2", "counts:pallets": "3", "needs": "Chilled", "service": "7"}
    for key, text in texts.items():
        assert dialog.boxes[key].isVisible()
        dialog.boxes[key].setText(text)
    dialog.refresh()
    assert dialog.outcome.problem.supplier("Rush") == Supplier(
        id="Rush", name="Mill", phone="0611", position=(30, 0), load=(50, 2), counts={"pallets": 3}, needs={"chilled"},
        windows=[(540, 720)], service=7,
    )  # fmt: skip
