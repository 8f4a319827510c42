import io
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from tdvrp.analysis.risk import simulate
from tdvrp.display.units import Units
from tdvrp.errors import InputError, OutputError
from tdvrp.exports.pack import codes
from tdvrp.exports.pack.layout import Pack
from tdvrp.exports.pack.pdf import pdf_bytes
from tdvrp.model import Depot, LegTable, Plan, Project, Roads
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import evaluate
from tests.days import line_day, plan_of, random_day, with_supplier, with_van
from tests.exports.days import AWKWARD_NAMES, LONG_NAME, town_day
from tests.exports.paper import misplaced_texts, pages_of, words

pytestmark = pytest.mark.usefixtures("qapp")


def test_each_vehicle_starts_a_page_with_its_own_stops():
    summary, first, second = pages_of(Project(problem=line_day(), plan=plan_of("AB", "", "DC")))
    assert "4 of 4" in summary and "120.0 km" in summary and "no rule is broken" in summary
    assert "Van 1" in first and "Supplier B" in first and "Supplier C" not in first
    assert "Van 3" in second and second.index("Supplier D") < second.index("Supplier C")
    assert "Page 3 of 3" in second


def test_a_route_sheet_has_all_that_a_driver_needs():
    project = town_day(["Mill", "Forge", "Dairy"])
    problem = with_supplier(project.problem, "003", windows=[(800, 900)])
    problem = with_supplier(problem, "001", windows=[(480, 600)])
    plan = Plan(routes=[replace(project.plan.routes[0], driver="Early shift")])
    route, units = evaluate(problem, plan).routes[0], Units()
    sheet = words(pages_of(Project(problem=problem, plan=plan), summary=False)[0])
    for expected in (
        "Monday 1 March 2027", "Early shift", f"Leave {units.time(route.depart)}", f"Back {units.time(route.back)}",
        "Rua das Oficinas 2, Porto", "Goods out desk", "+351 220 000 000", "13:20–15:00", "start 13:20",
        units.time(route.stops[1].arrive), "12.5 kg", "37.5 kg", "Note: Ring at the side gate",
        f"Break until {units.time(route.rest.end)} at stop {route.rest.stop_index + 1}", "Tick and sign", "Stops 1–3",
    ):  # fmt: skip
        assert expected in sheet


def test_names_are_found_whole_and_as_text():
    names = [*AWKWARD_NAMES[:2], *AWKWARD_NAMES[3:], "Łódź", LONG_NAME, "X" * 200, "Bell\x07and\x00null\ud800"]
    text = "\n".join(pages_of(town_day(names)))
    assert [name for name in names[:-1] if name not in text] == []
    assert "Bell and null" in text


def test_a_long_route_repeats_its_header_and_numbers_its_pages():
    names = [f"{LONG_NAME} no. {number}." for number in range(60)]
    pages = pages_of(town_day(names), summary=False)
    assert len(pages) > 2
    for number, page in enumerate(pages, 1):
        assert "On board" in page and f"Van 1, sheet {number} of {len(pages)}" in page
    assert all(sum(name in page for page in pages) == 1 for name in names)


def test_the_summary_and_the_sheet_say_what_is_wrong():
    problem = with_van(with_supplier(line_day(), "B", windows=[(480, 500)]), capacity=(150,))
    problem = with_supplier(with_supplier(problem, "C", load=(900,)), "D", skipped=True)
    project = Project(problem=problem, plan=plan_of("AB"), plan_is_stale=True)
    *summary, sheet = map(words, pages_of(project))
    for text in (" ".join(summary), sheet):
        assert "Out of date" in text
        assert "Late by 10 min at Supplier B" in text
        assert "Van 1 carries 50 kg more than its 150 kg." in text
    for expected in ("900 kg is more than the largest", "Skipped today: Supplier D", describe_roads(problem)):
        assert expected in " ".join(summary)


def test_the_summary_gives_the_simulated_risk():
    problem, plan = with_supplier(line_day(), "B", windows=[(480, 511)]), plan_of("AB", "CD")
    risk = simulate(problem, plan)
    summary = words(pages_of(Project(problem=problem, plan=plan))[0])
    assert f"Supplier B Van 1, stop 2 08:30 08:00–08:31 {risk.late_chance['B']:.0%}" in summary
    assert Units().time(risk.latest_safe_departure[1]) not in summary and "departure" not in summary
    assert "1 vehicle is at risk" in summary
    assert risk.assumptions in summary


def test_chosen_routes_on_letter_paper():
    project = Project(problem=line_day(), plan=plan_of("AB", "CD"))
    (page,) = PdfReader(io.BytesIO(pdf_bytes(project, paper="Letter", routes=[1], summary=False))).pages
    assert (page.mediabox.width, page.mediabox.height) == (612, 792)
    assert "Supplier C" in page.extract_text()
    with pytest.raises(OutputError, match="nothing to print"):
        pdf_bytes(project, routes=[], summary=False)
    with pytest.raises(InputError, match="A4 or Letter"):
        pdf_bytes(project, paper="A3")


def test_benchmark_days_have_plain_numbers_and_no_codes():
    text = " ".join(pages_of(Project(problem=line_day(real_units=False), plan=plan_of("ABCD"))))
    assert "80.00" in text
    assert not any(word in text for word in (" km", " kg", "Google", "North"))


def test_a_day_without_positions_is_printed_without_maps():
    day = line_day(geographic=True, depot=Depot())
    table = LegTable(kind="matrix", ids=tuple("ABCD"), distance=np.ones((5, 5)))
    day = replace(day, suppliers=[replace(one, position=None) for one in day.suppliers], roads=Roads(table=table))
    summary, sheet = pages_of(Project(problem=day, plan=plan_of("ABCD")))
    assert "5.0 km" in summary and "Supplier D" in sheet and "North" not in summary + sheet


@pytest.mark.parametrize(
    ("project", "expected"),
    [(Project(), "nothing to collect"), (Project(problem=line_day(), plan=plan_of("")), "4 suppliers unassigned")],
)
def test_an_empty_plan_is_a_summary_alone(project, expected):
    (summary,) = pages_of(project)
    assert expected in summary


def hard_days():
    for seed in range(4):
        day = random_day(seed, 30)
        yield Project(problem=day, plan=plan_of([f"S{number}" for number in range(1, 25)]))
    project = town_day([f"{LONG_NAME} {number}" for number in range(24)], name=LONG_NAME * 3)
    problem = with_supplier(project.problem, "002", notes="Mind the step. " * 900, load=(1234567.25, 1234.567))
    problem = with_supplier(problem, "003", windows=[(1300, 1500), (400, 420), (500, 520)], name="Short")
    for stop in ("005", "007", "009", "011", "013", "015", "017"):
        problem = with_supplier(problem, stop, position=None, name="Lost")
    yield Project(problem=problem, plan=Plan(routes=[replace(project.plan.routes[0], driver=LONG_NAME)]))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_no_text_leaves_the_margins_or_covers_other_text(paper):
    for project in hard_days():
        assert misplaced_texts(Pack(project).printout(paper)) == []


def test_a_note_longer_than_a_page_loses_no_word():
    project = town_day(["Mill"])
    problem = with_supplier(project.problem, "001", notes="zigzag " * 2000)
    assert "".join(pages_of(replace(project, problem=problem))).count("zigzag") == 2000


def grey_image(width, height, paint):
    image = QImage(width, height, QImage.Format.Format_Grayscale8)
    image.fill("white")
    with QPainter(image) as painter:
        paint(painter)
    return np.array(image.constBits()).reshape(height, -1)[:, :width]


def test_a_painted_code_has_the_modules_of_its_link():
    link = "https://www.google.com/maps/dir/?api=1&destination=41.15%2C-8.61"
    modules = codes._modules(link)

    def paint(painter):
        painter.scale(4 * len(modules) / codes._SIDE, 4 * len(modules) / codes._SIDE)
        codes._paint_code(link, 0, 0, painter)

    assert ((grey_image(4 * len(modules), 4 * len(modules), paint)[2::4, 2::4] < 128) == modules).all()


def test_maps_draw_streets_and_road_paths_with_their_credit():
    project = town_day(["Mill", "Forge", "Dairy"])
    depot, first = project.problem.depot.position, project.problem.suppliers[0].position
    street = np.array([(-9, 41.161), (-8, 41.161), (np.nan, np.nan)])

    def ink_on(map_geometry):
        printout = Pack(project, map_geometry).printout("A4", summary=False)
        return (grey_image(840, 1188, lambda on: printout.paint_page(on, 0, QRectF(0, 0, 840, 1188))) < 250).sum()

    zigzag = np.linspace(depot, first, 41) + np.outer(np.arange(41) % 2, (1e-3, 1e-3))
    assert ink_on(MapGeometry(streets=(street,))) > ink_on(None) + 500
    assert ink_on(MapGeometry(paths={(depot, first): zigzag})) > ink_on(None) + 500
    credit = "© OpenStreetMap contributors"
    pages = pages_of(project, map_geometry=MapGeometry(streets=(street,), credit=credit))
    assert all(f"{credit}, openstreetmap.org/copyright" in page for page in pages)


def test_stops_far_from_the_depot_get_a_close_up():
    names = ["Mill", "Forge", "Dairy"]
    assert "Close-up" in pages_of(town_day(names, depot=Depot(position=(-8.2, 41.5))))[-1]
    assert "Close-up" not in pages_of(town_day(names))[-1]


def test_a_pdf_needs_no_display():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    script = (
        "import sys; from tdvrp.exports.pack.pdf import pdf_bytes; from tests.exports.days import town_day;"
        "assert 'PySide6' not in sys.modules; sys.stdout.buffer.write(pdf_bytes(town_day(['Old Mill'])))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script],
        env={name: value for name, value in os.environ.items() if name not in hidden},
        cwd=Path(__file__).parents[2],
        capture_output=True,
        check=True,
    )
    assert "Old Mill" in PdfReader(io.BytesIO(done.stdout)).pages[1].extract_text()
