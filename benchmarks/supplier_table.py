"""What working in a table of 2,000 suppliers costs, drawing included: python -m benchmarks.supplier_table

The baseline is the usual way to write such a table: a QTableWidget that is filled again after each change.
"""

from __future__ import annotations

import os
import random
import statistics
import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from gui.editors.suppliers.tab import SuppliersEditor
from gui.session.document import Document
from tdvrp.model import Plan, Point, Project, Route, Supplier, Window
from tdvrp.model.defaults import blank_day

SUPPLIERS, REPEATS = 2000, 9


def large_day() -> Project:
    draw = random.Random(0)
    suppliers = tuple(
        Supplier(
            id=str(number),
            name=f"Works {draw.randrange(10_000)}",
            position=Point(draw.uniform(-8.7, -8.5), draw.uniform(41.1, 41.3)),
            load=(draw.randrange(10, 70),),
            windows=(Window(draw.randrange(420, 600, 15), draw.randrange(720, 1080, 15)),),
        )
        for number in range(SUPPLIERS)
    )
    ids = tuple(supplier.id for supplier in suppliers)
    routes = tuple(Route(number=van + 1, stops=ids[van::100]) for van in range(100))
    return Project(problem=replace(blank_day(), suppliers=suppliers), plan=Plan(routes=routes))


def milliseconds(action: Callable[[int], object]) -> float:
    """The median processor time."""
    times = []
    for turn in range(REPEATS):
        started = time.process_time()
        action(turn)
        QApplication.processEvents()
        times.append(time.process_time() - started)
    return statistics.median(times) * 1000


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app = QApplication([])
    document = Document(large_day())
    editor = SuppliersEditor(document)
    model, ids = editor.table.rows, list(document.problem.numbers)
    baseline = QTableWidget(SUPPLIERS, len(model.columns))
    for widget in (editor, baseline):
        widget.resize(400, 520)
        widget.show()
    app.processEvents()

    def refill(_: int) -> None:
        for row, supplier in enumerate(document.problem.suppliers):
            for place, column in enumerate(model.columns):
                baseline.setItem(row, place, QTableWidgetItem(column.text(supplier)))

    def set_loads(some: list[str]) -> Callable[[int], object]:
        return lambda turn: model.write("change load", {one: {"weight": str(100 + turn)} for one in some})

    actions: dict[str, Callable[[int], object]] = {
        "edit one cell": set_loads(ids[:1]),
        "undo": lambda _: document.undo_stack.undo(),
        "select one supplier": lambda turn: document.select([ids[turn * 200]]),
        "select a route": lambda turn: document.select(ids[turn::100]),
        "select all": lambda turn: document.select(ids[turn:]),
        "edit every row at once": set_loads(ids),
        "sort by name": lambda turn: model.sort(0, list(Qt.SortOrder)[turn % 2]),
        "search": lambda turn: editor.search.setText(f"works {turn}"),
        "baseline: edit one cell": refill,
    }
    print(f"{SUPPLIERS:,} suppliers{'ms':>19}")
    for name, action in actions.items():
        print(f"{name:<26}{milliseconds(action):8.1f}")


if __name__ == "__main__":
    main()
