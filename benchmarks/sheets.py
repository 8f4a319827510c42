"""How long a day of 5,000 suppliers, and one day of a long register, take to read: python -m benchmarks.sheets

With --screen: how soon the window shows a new layout of 10,000 rows, and answers a change to it.
The baselines only fetch the cells, with the standard csv module and with openpyxl, and check nothing.
"""

from __future__ import annotations

import argparse
import csv
import datetime
import os
import random
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from unittest import mock

import openpyxl

from tdvrp.errors import InputError
from tdvrp.importing.loading import ReadOptions, load

SUPPLIERS = 5000
SCREEN_ROWS = 10_000
REGISTER_ROWS = 100_000
ROWS_A_DAY = 400
FIRST_DAY = datetime.date(2031, 1, 1)
HEADERS = "id name type lat lon load volume open close service_minutes needs address contact phone notes account_group"


def invented_rows(count: int) -> list[list[object]]:
    draw = random.Random(1)
    rows: list[list[object]] = [list(HEADERS.split()), ["D", "Depot", "depot", 41.17, -8.63]]
    for number in range(1, count + 1):
        opens = draw.randrange(7, 15)
        position = round(draw.uniform(41.0, 41.3), 6), round(draw.uniform(-8.7, -8.4), 6)
        load = round(draw.uniform(5, 900), 1), round(draw.uniform(0.1, 4), 2)
        hours = datetime.time(opens, draw.randrange(0, 60, 5)), datetime.time(opens + 3)
        words = "tail lift" * (number % 9 == 0), f"Armazém {number}, Maia", "Goods out desk", f"{number:09}", "", "B"
        rows.append([f"S{number}", f"Fábrica São {number}", "supplier", *position, *load, *hours, 10, *words])
    return rows


def register(count: int) -> list[list[object]]:
    headers, depot, *rows = invented_rows(count)
    dated = ([FIRST_DAY + datetime.timedelta(number // ROWS_A_DAY), *row] for number, row in enumerate(rows))
    return [["date", *headers], ["", *depot], *dated]


def save(path: Path, rows: list[list[object]]) -> Path:
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
        return path
    is_german = "german" in path.name
    with path.open("w", encoding="cp1252" if is_german else "utf-8", newline="") as file:
        written = [[str(cell).replace(".", ",") for cell in row] for row in rows] if is_german else rows
        csv.writer(file, delimiter=";" if is_german else ",").writerows(written)
    return path


def fetch_cells(path: Path) -> object:
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path, read_only=True)
        rows = list(book.worksheets[0].values)
        book.close()
        return rows
    with path.open(encoding="latin-1", newline="") as file:
        return list(csv.reader(file, delimiter=";" if "german" in path.name else ","))


def outcome(path: Path) -> str:
    options = ReadOptions(date=str(FIRST_DAY) if "register" in path.name else None)
    try:
        return f"{len(load(path, options).project.problem.suppliers):,} suppliers"
    except InputError:
        return "refused"


def cpu_seconds(work: Callable[[], object]) -> tuple[float, object]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def peak_megabytes(work: Callable[[], object]) -> float:
    """Python's own memory, in a run of its own, since tracing is slow. Calamine's is not counted."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def wait_until(holds: Callable[[], object]) -> tuple[float, float]:
    """Runs the event loop. Gives the seconds that it took, and its longest stall."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer, ticks = QEventLoop(), QTimer(interval=5), [time.perf_counter()]

    def tick() -> None:
        ticks.append(time.perf_counter())
        if holds():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    return ticks[-1] - ticks[0], max(later - earlier for earlier, later in pairwise(ticks))


def time_screen(path: Path) -> None:
    from gui.importing import flow
    from gui.importing.confirm import ConfirmDialog

    def work(dialog: ConfirmDialog) -> int:
        dialog.show()
        wait_until(lambda: "kg" in dialog.totals.text())
        shown = time.perf_counter() - start
        wait_until(lambda: not dialog.is_reading)
        ready, changes = time.perf_counter() - start, []
        for unit in ("pounds", "kg", "ounces", "kg", "grams"):
            before, clicked = dialog.totals.text(), time.perf_counter()
            next(one for one in dialog.columns.details_menu(5).actions() if one.text() == unit).trigger()
            click = time.perf_counter() - clicked
            seconds, stall = wait_until(lambda before=before: dialog.totals.text() != before)  # type: ignore[misc]
            rest, later_stall = wait_until(lambda: not dialog.is_reading)
            changes.append((click + seconds, click + seconds + rest, max(click, stall, later_stall)))
        totals, checked, stalls = zip(*changes, strict=True)
        figures = shown, ready, median(totals), median(checked), max(stalls)
        print(f"{path.name:12}" + "".join(f"{figure:13.2f}" for figure in figures))
        return 0

    start = time.perf_counter()
    with mock.patch.object(ConfirmDialog, "exec", work):
        flow.import_file(None, path, last_depot=None)


def screen(folder: str) -> None:
    os.environ["TDVRP_HOME"] = folder
    from gui.app import create_application

    create_application()
    print("Seconds. Goals: the screen and its totals in 2 s, and new totals after a change in 0.3 s.")
    print(f"{'file':12}{'shown':>13}{'all checked':>13}{'new totals':>13}{'all checked':>13}{'worst stall':>13}")
    for name in ("firm.csv", "firm.xlsx"):
        time_screen(save(Path(folder, name), invented_rows(SCREEN_ROWS)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=REGISTER_ROWS, help="the length of the register")
    parser.add_argument("--screen", action="store_true", help="time the screen that confirms a layout instead")
    arguments = parser.parse_args()
    if arguments.screen:
        with tempfile.TemporaryDirectory() as folder:
            return screen(folder)
    length = arguments.rows
    day, long = invented_rows(min(SUPPLIERS, length)), register(length)
    files = {"day.csv": day, "german.csv": day, "day.xlsx": day, "register.csv": long, "register.xlsx": long}
    files |= {"undated.csv": [row[1:] for row in long], "endless.csv": [row[:7] for row in long] * 6}
    print(f"CPU seconds. Goals: a day in 2 s, one day of {REGISTER_ROWS:,} rows in 10 s and 1 GB, a refusal in 2 s.")
    print(f"{'file':16}{'rows':>9}{'planner':>9}{'cells only':>12}{'peak MB':>9}  outcome")
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            path = save(Path(folder, name), content)
            ours, result = cpu_seconds(partial(outcome, path))
            baseline, _ = cpu_seconds(partial(fetch_cells, path))
            memory = peak_megabytes(partial(outcome, path))
            print(f"{name:16}{len(content):9,}{ours:9.2f}{baseline:12.2f}{memory:9.0f}  {result}")


if __name__ == "__main__":
    main()
