"""The dispatch pack: one layout for the PDF, the printer and the preview."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter

from tdvrp.analysis.risk import Risk, simulate
from tdvrp.errors import OutputError, bad_input
from tdvrp.exports.credit import map_credit
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.contents import Contents
from tdvrp.exports.pack.flow import MARGIN
from tdvrp.exports.pack.maps import Maps
from tdvrp.exports.pack.page import Line, Page, paint_text, shortened
from tdvrp.exports.pack.paper import PAPERS
from tdvrp.exports.pack.route_sheet import route_pages
from tdvrp.exports.pack.summary import summary_pages
from tdvrp.exports.remarks import NO_REMARKS, Remarks
from tdvrp.exports.visits import driven_routes
from tdvrp.exports.wording import joined, revision
from tdvrp.model import Plan, Project
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken
from tdvrp.schedule import evaluate

# It fits between the foot of the text and the page number.
_CREDIT = ink.CAPTION._replace(points=7)


def page_size(paper: str) -> QPageSize:
    if paper not in PAPERS:
        raise bad_input(f'"{paper}" is no paper size.', f"Use {' or '.join(PAPERS)}.")
    return QPageSize(QPageSize.PageSizeId[paper])


class Pack:
    """A plan's summary and route sheets. Each is laid out once, so that choosing other routes costs nothing.

    Every page is marked as `revised` at that time; on a day under way, by default at its now.
    """

    def __init__(
        self,
        project: Project,
        map_geometry: MapGeometry | None = None,
        *,
        revised: float | None = None,
        remarks: Remarks = NO_REMARKS,
    ) -> None:
        self.project = replace(project, problem=remarks.noted_in(project.problem))
        self._remarks = remarks
        problem, self._plan = self.project.problem, project.plan or Plan()
        self.schedule = evaluate(problem, self._plan)
        self._maps = Maps(problem, map_geometry or MapGeometry(), self.schedule)
        self._stamp = revision(problem, revised)
        self._credit = map_credit(problem, map_geometry)
        self._risk: Risk | None = None
        self._sections: dict[tuple[str, int | None], list[Page]] = {}

    def printout(
        self,
        paper: str,
        *,
        routes: Collection[int] | None = None,
        summary: bool = True,
        progress: ProgressToken = NO_PROGRESS,
    ) -> Printout:
        """The chosen pages. `routes` are places in the plan, and None is all. A van that stays in has no sheet."""
        size, project = page_size(paper).size(QPageSize.Unit.Millimeter), self.project
        if self._risk is None and self.schedule.vehicles:
            progress.report("Looking for tight stops", 0)
            self._risk = simulate(project.problem, self._plan, project.uncertainty, should_stop=progress.should_stop)
        contents = Contents(project, self.schedule, self._risk, self._maps, size, self._stamp, self._remarks)
        chosen: list[int | None] = [None] * summary
        chosen += [index for index in driven_routes(self.schedule) if routes is None or index in routes]
        for done, index in enumerate(chosen):
            progress.report("Laying out the pages", done / len(chosen))
            if (paper, index) not in self._sections:
                self._sections[paper, index] = (
                    summary_pages(contents) if index is None else route_pages(contents, index)
                )
        return Printout(paper, [self._sections[paper, index] for index in chosen], self._stamp, self._credit)


class Printout:
    """Chosen sections with their pages numbered, both within the section and through the whole."""

    def __init__(self, paper: str, sections: list[list[Page]], stamp: str = "", credit: str = "") -> None:
        self._stamp, self._credit = stamp, credit
        self.page_size = page_size(paper)
        self.size: QSizeF = self.page_size.size(QPageSize.Unit.Millimeter)
        self.pages = [page for section in sections for page in section]
        self._sheets = [f"sheet {n} of {len(section)}" for section in sections for n in range(1, len(section) + 1)]

    def paint_page(self, painter: QPainter, index: int, area: QRectF, *, searchable: bool = False) -> None:
        """Fits the page into `area`, which is in the painter's units."""
        scale = min(area.width() / self.size.width(), area.height() / self.size.height())
        page, top = self.pages[index], self.size.height() - MARGIN - 3
        sheet = joined(f"{page.section}, {self._sheets[index]}", self._stamp)
        painter.save()
        painter.translate(area.topLeft())
        painter.scale(scale, scale)
        page.paint(painter, searchable=searchable)
        paint_text(painter, MARGIN, top, shortened(sheet, ink.CAPTION, 140))
        number = Line(f"Page {index + 1} of {len(self.pages)}", ink.CAPTION)
        paint_text(painter, self.size.width() - MARGIN, top, number, align=1)
        if self._credit:
            # On every page, since a sheet that has lost its map still has the map's distances and street names.
            paint_text(painter, MARGIN, top - _CREDIT.size - 0.4, Line(self._credit, _CREDIT))
        painter.restore()

    def print_on(
        self, device: QPagedPaintDevice, *, searchable: bool = False, progress: ProgressToken = NO_PROGRESS
    ) -> None:
        """Paints every page on a device whose paintable area is its whole sheet."""
        painter = QPainter()
        refusal = OutputError("The printer did not take the pages. Check that it is switched on, or save a PDF.")
        if not painter.begin(device):
            raise refusal
        try:
            for index in range(len(self.pages)):
                progress.report(f"Drawing page {index + 1} of {len(self.pages)}", index / len(self.pages))
                if index and not device.newPage():
                    raise refusal
                self.paint_page(painter, index, QRectF(0, 0, device.width(), device.height()), searchable=searchable)
        finally:
            finished = painter.end()
        if not finished:
            raise refusal
