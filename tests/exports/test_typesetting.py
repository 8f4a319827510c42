import re
from dataclasses import replace

import pytest
from PySide6.QtGui import QFont, QFontMetricsF

from tdvrp.display.region import Region, set_region
from tdvrp.display.units import Units
from tdvrp.exports.pack import page
from tdvrp.exports.pack.layout import Pack
from tdvrp.model import Depot
from tests.exports.days import town_day, whole_day
from tests.exports.paper import misplaced_texts

HEADINGS = {
    "Stop", "Arrive", "Supplier", "Open", "On board", "Tick and sign",
    "On map", "Vehicle and driver", "Stops", "Leave", "Back", "Time", "Distance",
}  # fmt: skip


@pytest.fixture(params=[0.42, 0.51, 0.58], ids=["narrow", "usual", "wide"])
def font(request, qapp, monkeypatch):
    """Whichever font is installed, spaced so that its letters are on average this share of its size wide."""
    sample, new_font = "Night store 10:45 pm, Rua das Oficinas 27", page._new_font

    def spaced(points, bold):
        font, plain = new_font(points, bold), new_font(points, False)
        natural = QFontMetricsF(plain).horizontalAdvance(sample) / len(sample) / plain.pixelSize()
        font.setLetterSpacing(QFont.SpacingType.PercentageSpacing, 100 * request.param / natural)
        return font

    monkeypatch.setattr(page, "_new_font", spaced)
    monkeypatch.setattr(page, "_fonts", page._Fonts())
    page.text_width.cache_clear()
    yield
    page.text_width.cache_clear()


def night():
    """Ten stops whose times are as long as times get."""
    project = town_day([f"Night store {number}" for number in range(10)])
    suppliers = [replace(one, windows=[(1365, 1425), (1470, 2085)], service=45) for one in project.problem.suppliers]
    depot = Depot(position=(-8.615, 41.16), hours=(1340, 2200))
    return replace(project, problem=replace(project.problem, depot=depot, suppliers=suppliers))


@pytest.mark.parametrize("twelve_hours", [False, True])
def test_no_time_or_heading_is_broken_and_ten_stops_fit_a_page(font, twelve_hours):
    set_region(Region(twelve_hours=twelve_hours))
    for project in (whole_day(), night()):
        pack, units = Pack(project), Units()
        printout, (route,) = pack.printout("Letter"), pack.schedule.routes
        assert misplaced_texts(printout) == []
        assert {line.text for one in printout.pages for _, _, line, _ in one.texts} >= HEADINGS
        (sheet,) = pack.printout("Letter", summary=False).pages
        lines = [line.text for _, _, line, _ in sheet.texts]
        hours = [end for stop in route.stops for one in stop.supplier.windows for end in units.window(one).split("–")]
        starts = [units.time(stop.start) for stop in route.stops if stop.distance]
        for time in [*hours, units.time(route.depart), *starts]:
            assert any(re.search(rf"(^|[ –]){re.escape(time)}($|[ –])", line) for line in lines), time


def test_running_text_keeps_each_time_and_phone_number_on_one_line(font):
    whole = ["10:30 am–12:45 pm", "01:30 +1", "+351 220 000 000", "1,200 kg"]
    text = "It closes " + " and then ".join(whole)
    least = max(page.text_width(one, page.BODY) for one in whole) + 2
    for width in range(round(least), 90):
        lines = [line.text for line in page.wrap(text, page.BODY, width)]
        assert " ".join(lines) == text and all(any(one in line for line in lines) for one in whole)


def test_the_map_gives_way_to_ten_stops_with_notes(font):
    def sheet(sentences):
        project = town_day([f"Store {number}" for number in range(10)])
        suppliers = [replace(one, notes="Ring at the side gate. " * sentences) for one in project.problem.suppliers]
        project = replace(project, problem=replace(project.problem, suppliers=suppliers))
        first, *others = Pack(project).printout("A4", summary=False).pages
        has_map = any("paint_route" in repr(drawing) for drawing in first.drawings)
        return "more pages" if others else "map" if has_map else "no map"

    # Smaller type can free enough room for the map again, so only the first of each outcome is in a fixed order.
    assert list(dict.fromkeys(map(sheet, [*range(0, 18, 2), 60]))) == ["map", "no map", "more pages"]
