import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QBuffer, QPoint, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QMessageBox

from gui.roads.choices import choices
from gui.roads.online_dialog import OnlineDialog
from gui.session.background import stop_all_jobs
from tdvrp.model import Depot, Supplier
from tdvrp.roads.attach import attach_roads
from tdvrp.roads.measure import is_measured
from tests.days import plan_of
from tests.roads.servers import osrm_routed, scripted
from tests.roads.town import ISLANDER, at, town_day


def test_a_dropped_map_measures_and_draws_the_day_in_one_undo_step(desk, town):
    desk.open(town_day(ISLANDER), plan=plan_of("ABDC"))
    assert desk.roads.accepts(town)
    assert not desk.roads.accepts(__file__)
    desk.roads.open_file(town)
    desk.settle()
    document = desk.document
    assert "Island Dairy" in desk.told()
    assert document.problem == attach_roads(town_day(ISLANDER), town)[0]
    assert (len(document.map_geometry.paths), len(document.map_geometry.streets)) == (5, 3)
    document.undo_stack.undo()
    desk.settle()
    assert (document.problem.roads.table, document.map_geometry.streets) == (None, ())


def test_the_usual_maps_notes_are_listed_and_open_no_box(desk, town):
    desk.roads.open_file(town)
    desk.settle()
    listed = []
    desk.roads.noted.connect(listed.append)
    desk.open(town_day(ISLANDER))
    assert "Island Dairy" in listed[-1][0]
    assert not desk.findChildren(QMessageBox)


def test_a_moved_pin_is_measured_and_one_undo_takes_it_back(desk, town):
    desk.roads.open_file(town)
    desk.settle()
    document, before = desk.document, desk.document.problem
    desk.move_supplier("B", at(4, 0.5))
    assert document.problem == attach_roads(document.problem, town)[0]
    assert (at(1.5, 0), at(4, 0.5)) in document.map_geometry.paths
    document.undo_stack.undo()
    desk.settle()
    assert document.problem is before
    document.undo_stack.redo()
    desk.settle()
    assert is_measured(document.problem)
    desk.move_supplier("B", at(2, 12))
    assert "Far from any road" in desk.messages[-1]


def test_the_table_waits_for_a_search_and_then_marks_its_plan_out_of_date(desk, town):
    document = desk.document
    desk.open(attach_roads(town_day(), town)[0])
    document.set_searching(True)
    desk.move_supplier("B", at(4, 0.5))
    assert not is_measured(document.problem)
    document.edit_plan("plan", plan_of("ABDC"), searched=True)
    document.set_searching(False)
    desk.settle()
    assert (is_measured(document.problem), document.project.plan_is_stale) == (True, True)


def test_new_days_get_the_usual_map_until_straight_lines_are_chosen(desk, town):
    desk.choose("map", f'"{town}"')
    desk.settle()
    desk.open(town_day())
    assert is_measured(desk.document.problem)
    desk.open(replace(town_day(), depot=Depot(position=(20, 20))))
    assert "Straight lines are used instead of town.osm.pbf" in desk.messages[-1]
    desk.choose("lines")
    desk.open(town_day())
    assert desk.document.problem.roads.table is None


def test_a_saved_day_calls_its_server_only_once_the_user_has_chosen_it(desk, prepared_town, tmp_path):
    log = tmp_path / "log"
    with osrm_routed(prepared_town.graph_folder("van"), log) as (address, _):
        desk.open(attach_roads(town_day(), address)[0], plan=plan_of("ABDC"))
        assert "is not called" in desk.messages[-1]
        desk.move_supplier("B", at(4, 0.5))
        assert not is_measured(desk.document.problem)
        assert not desk.document.map_geometry.paths
        assert log.read_text(encoding="utf-8").count("/v1/") == 1
        desk.choose("server")
        desk.settle()
        desk.move_supplier("B", at(4, 1.5))
        assert is_measured(desk.document.problem)
        assert (at(1.5, 0), at(4, 1.5)) in desk.document.map_geometry.paths


def test_a_failing_server_leaves_the_day_and_says_why(desk):
    before = desk.document.project
    with scripted(lambda request: request.reply({"code": "NoSegment", "message": "<b>x</b>"}, 400)) as server:
        desk.choose("server", server.address)
        desk.settle()
    assert "no road near" in desk.told()
    assert (desk.document.project, choices().allowed_server) == (before, "")


def test_a_stalled_server_can_be_cancelled(desk, qtbot):
    before = desk.document.project
    with scripted(lambda request: request.stall()) as server:
        desk.choose("server", server.address)
        qtbot.waitUntil(lambda: desk.roads.progress.isVisible() and bool(server.requests))
        qtbot.keyClick(desk.roads.progress, Qt.Key.Key_Escape)
        stop_all_jobs()
    assert (desk.document.project, desk.roads.progress, len(server.requests)) == (before, None, 1)


def test_the_dialog_stays_open_on_a_bad_address_and_loads_a_matrix(desk, tmp_path):
    dialog = desk.choose("server", "my server")
    assert dialog.isVisible()
    assert "not a server's address" in dialog.fault.text()
    dialog.reject()
    (tmp_path / "m.csv").write_text("from,to,km,minutes\ndepot,A,1,2\nA,depot,3,4\n", encoding="utf-8")
    desk.choose("matrix", str(tmp_path / "m.csv"))
    desk.settle()
    assert "straight lines stand in: B, C, D" in desk.told()
    assert desk.document.problem.roads.table.time.tolist() == [[0, 2], [4, 0]]


def test_doubtful_addresses_wait_for_a_person(desk, town, qtbot):
    addresses = {"S": "12 Mill Lane", "X": "14 Mill Lane", "Y": "Nowhere"}
    day = town_day(*(Supplier(id=name, address=address) for name, address in addresses.items()))
    desk.open(replace(day, depot=Depot(address="1 North Road")))
    desk.roads.open_file(town)
    desk.settle()
    document, review = desk.document, desk.roads.review
    assert [document.problem.supplier(name).position for name in "SXY"] == [at(1.5, 1), None, None]
    assert (document.problem.roads.table, len(document.map_geometry.streets)) == (None, 3)
    assert "more than one place" in review.details.text()
    for _ in range(2):
        review.accept_button.click()
        desk.settle()
    assert (document.problem.depot.position, document.problem.supplier("X").position) == (at(0.5, 4), at(1.5, 1))
    assert not review.accept_button.isEnabled()
    review.place_button.click()
    qtbot.mouseClick(desk.canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(300, 250))
    desk.settle()
    assert document.problem.supplier("Y").position == pytest.approx(at(1.5, 1), abs=0.002)
    assert is_measured(document.problem)
    assert not review.isVisible()


def test_the_address_server_hears_only_what_the_map_cannot_place(desk, town):
    x, y = at(3, 3)
    place = {"lon": x, "lat": y, "display_name": "9 New Road", "address": {"house_number": "9", "road": "New Road"}}
    with scripted(lambda request: request.reply([place])) as server:
        dialog = OnlineDialog(desk)
        dialog.address_server.setText(server.address)
        dialog.addresses_on.setChecked(True)
        dialog.accept()
        more = [Supplier(id="S", address="12 Mill Lane"), Supplier(id="N", address="9 New Road")]
        desk.open(town_day(*more))
        desk.roads.open_file(town)
        desk.settle()
        assert not server.requests
        desk.roads.addresses_action.trigger()
        desk.settle()
    assert [request.path.count("New+Road") for request in server.requests] == [1]
    assert desk.document.problem.supplier("N").position == at(3, 3)


def turn_tiles(desk, address, on):
    desk.roads.choose_online_services()
    dialog = next(dialog for dialog in desk.findChildren(OnlineDialog) if dialog.isVisible())
    dialog.tile_address.setText(address + "/{z}/{x}/{y}.png")
    dialog.tiles_on.setChecked(on)
    dialog.accept()


def test_tiles_are_fetched_only_when_on_two_at_a_time_and_once(desk, qtbot):
    picture, buffer, slots, crowded = (
        QImage(256, 256, QImage.Format.Format_RGB32),
        QBuffer(),
        threading.Semaphore(2),
        [],
    )
    picture.fill(QColor("#00ff00"))
    picture.save(buffer, "PNG")
    content = bytes(buffer.data().data())

    def answer(request):
        crowded.append(not slots.acquire(blocking=False))
        request.server.closing.wait(0.02)
        slots.release()
        request.reply(content)

    def all_green():
        image = desk.canvas.grab().toImage()
        colours = [image.pixelColor(x, y) for x in (3, 250, image.width() - 3) for y in (2, 200, image.height() - 40)]
        return all(colour.green() > colour.red() + 50 for colour in colours[:6] + colours[7:])

    with scripted(answer) as server:
        turn_tiles(desk, server.address, False)
        qtbot.wait(400)
        assert not server.requests
        for _ in range(2):
            turn_tiles(desk, server.address, True)
            qtbot.waitUntil(all_green, timeout=20_000)
            qtbot.wait(300)
        turn_tiles(desk, server.address, False)
    paths = [request.path for request in server.requests]
    assert 4 <= len(paths) == len(set(paths)) <= 20
    assert not any(crowded)
    assert not all_green()


def test_a_tile_server_that_refuses_is_left_alone(desk, qtbot):
    with scripted(lambda request: request.reply(b"", 429)) as server:
        turn_tiles(desk, server.address, True)
        qtbot.waitUntil(lambda: any("paused" in message for message in desk.messages))
        desk.canvas.zoom_in()
        qtbot.wait(500)
    assert len(server.requests) <= 2
