"""`--self-test`: uses the window as a dispatcher would, to show that an installation works."""

from __future__ import annotations

import contextlib
import datetime
import io
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QProgressDialog

from gui.planning.wording import totals
from gui.session.background import stop_all_jobs
from gui.shell.window import MainWindow
from resources.samples import SAMPLE_SHEET, SAMPLES
from tdvrp import __version__, read
from tdvrp.errors import PlannerError
from tdvrp.folders import data_folder
from tdvrp.formats.grids.reader import read_grids
from tdvrp.model import Depot, Point, Problem, SearchSettings, Supplier, VehicleType
from tdvrp.planning.closing import close_day
from tdvrp.planning.starting import workspace_of
from tdvrp.solver.kernel_cache import kernel_folder
from tdvrp.storage.workspace import read_workspace, save_workspace

_TIMEOUT_SECONDS = 600
_ONE_ROAD = """<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">
<node id="1" lat="10.00" lon="10.00"/><node id="2" lat="10.01" lon="10.00"/><node id="3" lat="10.01" lon="10.01"/>
<node id="4" lat="10.01" lon="10.01"><tag k="addr:street" v="Station Road"/><tag k="addr:housenumber" v="1"/></node>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way></osm>"""


def run_self_test() -> int:
    """The report is also saved, since a windowed program on Windows has nowhere to print it."""
    folder, lines = data_folder().absolute() / "self-test", list[str]()

    def say(line: str) -> None:
        lines.append(line)
        print(line, flush=True)

    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe's code page may lack the letters of the user's folder.
        sys.stdout.reconfigure(errors="replace")
    say(f"tdvrp {__version__}")
    try:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        with _empty_profile():
            for line in _Trial(folder).steps():
                say(line)
        has_passed = True
    except Exception as error:
        say(str(error) if isinstance(error, PlannerError) else f"{type(error).__name__}: {error}")
        has_passed = False
    say("The self-test passed." if has_passed else "The self-test FAILED.")
    with contextlib.suppress(OSError):
        (folder / "report.txt").write_text("\n".join([*lines, ""]), encoding="utf-8")
    return 0 if has_passed else 1


@contextlib.contextmanager
def _empty_profile() -> Iterator[None]:
    """Keeps the user's settings, recent files and unsaved work out of it. Compiled kernels are shared."""
    os.environ["TDVRP_KERNEL_CACHE"] = str(kernel_folder().parent)
    with tempfile.TemporaryDirectory(prefix="tdvrp-", ignore_cleanup_errors=True) as home:
        os.environ["TDVRP_HOME"] = home
        try:
            yield
        finally:
            stop_all_jobs()


class _Trial:
    def __init__(self, folder: Path) -> None:
        self._folder, self._window = folder, MainWindow()
        self._troubles: list[str] = []
        sys.excepthook = lambda kind, error, _: self._troubles.append(f"{kind.__name__}: {error}")
        self._dialog_check = QTimer(interval=50)
        self._dialog_check.timeout.connect(self._dismiss_dialog)
        self._dialog_check.start()

    def steps(self) -> Iterator[str]:
        planning = self._show, self._compile, self._plan, self._print
        try:
            for step in (*planning, self._use_sheets, self._use_workspace, self._use_roads, self._read_certificates):
                line = step()
                self._require(not self._troubles, "")
                yield line
        finally:
            self._window.document.undo_stack.setClean()
            self._window.close()

    def _show(self) -> str:
        paintings: list[None] = []
        self._window.painted.connect(lambda: paintings.append(None))
        self._window.show()
        self._wait_until(lambda: paintings)
        return f"The window shows, on the {QApplication.platformName()} platform."

    def _compile(self) -> str:
        self._window.start()
        is_first_run = self._window.preparation.is_compiling
        self._wait_until(lambda: self._window.preparation.is_ready)
        return f"The search was compiled {'now' if is_first_run else 'earlier'}, into {kernel_folder()}"

    def _plan(self) -> str:
        window, document = self._window, self._window.document
        window.open_file(SAMPLES[0].path)
        document.show(replace(document.project, search=SearchSettings(time_limit=2)))
        window.search.plan.trigger()
        self._wait_until(lambda: not document.searching)
        if not (schedule := document.schedule) or not schedule.vehicles or schedule.unassigned or schedule.violations:
            raise PlannerError(" ".join(["The sample day was not planned whole.", *self._troubles]))
        return f"Planned the sample day: {totals(schedule, document.units)}."

    def _print(self) -> str:
        path = self._folder / "plan.pdf"
        self._require(self._window.output.export_to(path) and path.read_bytes().startswith(b"%PDF"), "There is no PDF.")
        return f"Wrote {path}"

    def _use_sheets(self) -> str:
        path = self._folder / "plan.xlsx"
        self._require(self._window.output.export_to(path) and read_grids(path), "There is no workbook.")
        self._require(read(SAMPLE_SHEET, traffic="none").suppliers, "The sample sheet is empty.")
        return "Wrote a workbook, and read it and the sample sheet."

    def _use_workspace(self) -> str:
        path, project = self._folder / "days.tdvrpw", self._window.document.project
        date = project.problem.date or datetime.date.today()
        save_workspace(path, close_day(workspace_of(project, date), date), backup=False)
        self._require(read_workspace(path).state(date) == "closed", "The workspace lost its day.")
        return "Closed the day, and saved and opened a workspace."

    def _use_roads(self) -> str:
        from tdvrp.roads import attach, maps
        from tdvrp.roads.osrm import embedded, graph

        if graph.osrm_folder() is None and not getattr(sys, "frozen", False):
            return "Offline maps were not tried: they need Python 3.12 or later."
        extract = self._folder / "road.osm"
        extract.write_text(_ONE_ROAD, encoding="ascii")
        supplier, truck = Supplier(id="1", address="Acme Ltd, 1 Statoin Road"), VehicleType(profile="truck")
        day = Problem(depot=Depot(position=Point(10, 10)), suppliers=(supplier,), fleet=(truck,))
        try:
            table = attach.attach_roads(day, str(extract))[0].roads.table_for("truck")
        finally:
            embedded.unload()
            shutil.rmtree(maps.maps_folder(), ignore_errors=True)
        self._require(table and 2.1 < table.distance[0, 1] < 2.3, "A road of 2.2 km was measured wrongly.")
        return "Prepared a map, found an address, and measured a road on it."

    def _read_certificates(self) -> str:
        from tdvrp.roads.connections import system_trust

        self._require(system_trust().check_hostname, "Secure connections would not be checked.")
        return "Secure connections use the system's certificates. None was opened."

    def _require(self, holds: object, failure: str) -> None:
        if not holds:
            raise PlannerError(" ".join([failure, *self._troubles]).strip())

    def _dismiss_dialog(self) -> None:
        if (dialog := QApplication.activeModalWidget()) and not isinstance(dialog, QProgressDialog):
            self._troubles.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
            dialog.close()

    def _wait_until(self, holds: Callable[[], object]) -> None:
        deadline = time.monotonic() + _TIMEOUT_SECONDS
        while not holds():
            self._require(time.monotonic() < deadline and not self._troubles, "The window did not go on.")
            pause = QEventLoop()
            QTimer.singleShot(20, pause.quit)
            pause.exec()
