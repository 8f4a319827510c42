from tests.gui.desk import PATIENCE_MS, open_day
from tests.roads.town import town_day


def test_the_next_day_keeps_its_measured_roads_and_its_streets(qtbot, window, dialogs, town):
    def settle():
        qtbot.wait(10)
        qtbot.waitUntil(lambda: roads.progress is None and roads.table_updater.is_idle, timeout=PATIENCE_MS)

    open_day(window, "ABDC", day=town_day())
    roads, document = window.day.roads, window.document
    roads.open_file(town)
    settle()
    table = document.problem.roads.table
    dialogs.answers = [lambda date: date.accept(), lambda closing: closing.accept()]
    window.today.next_day.trigger()
    settle()
    qtbot.waitUntil(lambda: any(map(len, document.map_geometry.streets)) and bool(document.map_geometry.paths))
    assert table and document.problem.date and document.problem.roads.table == table
    assert window.isWindowModified() and document.workspace.dates("closed")
