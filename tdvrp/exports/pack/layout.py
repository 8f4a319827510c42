"""The dispatch pack: one layout for the PDF, the printer and the preview."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter

from tdvrp.analysis.risk import Risk, simulate
from tdvrp.errors import OutputError, bad_input
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.flow import MARGIN
from tdvrp.exports.pack.maps import Maps
from tdvrp.exports.pack.page import Line, Page, paint_text, shortened
from tdvrp.exports.pack.paper import PAPERS
from tdvrp.exports.pack.route_sheet import route_pages
from tdvrp.exports.pack.summary import summary_pages
from tdvrp.model import Plan, Project
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import evaluate


def page_size(paper: str) -> QPageSize:
    if paper not in PAPERS:
        raise bad_input(f'"{paper}" is no paper size.', f"Use {' or '.join(PAPERS)}.")
    return QPageSize(QPageSize.PageSizeId[paper])


class Pack:
    """Lays each section out once, so that choosing other routes costs nothing."""

    def __init__(self, project: Project, scenery: MapGeometry | None = None) -> None:
        self.project = project
        self._plan = project.plan or Plan()
        self.schedule = evaluate(project.problem, self._plan)
        self._maps = Maps(project.problem, scenery or MapGeometry(), self.schedule.vehicles)
        self._sections: dict[tuple[str, int | None], list[Page]] = {}

    def printout(self, paper: str, *, routes: Collection[int] | None = None, summary: bool = True) -> Printout:
        """`routes` are places in the plan; None is all. A route without stops has no sheet."""
        used = [index for index, route in enumerate(self.schedule.routes) if route.stops]
        chosen = [index for index in used if routes is None or index in routes]
        return Printout(paper, [self._section(paper, index) for index in ([None, *chosen] if summary else chosen)])

    @cached_property
    def _risk(self) -> Risk | None:
        project = self.project
        return simulate(project.problem, self._plan, project.uncertainty) if self.schedule.vehicles else None

    def _section(self, paper: str, index: int | None) -> list[Page]:
        if (paper, index) not in self._sections:
            size = page_size(paper).size(QPageSize.Unit.Millimeter)
            self._sections[paper, index] = (
                summary_pages(self.project, self.schedule, self._risk, self._maps, size)
                if index is None
                else route_pages(self.project, index, self.schedule.routes[index], self._maps, size)
            )
        return self._sections[paper, index]


class Printout:
    """Chosen sections with their pages numbered, both within the section and through the whole."""

    def __init__(self, paper: str, sections: list[list[Page]]) -> None:
        self.page_size = page_size(paper)
        self.size: QSizeF = self.page_size.size(QPageSize.Unit.Millimeter)
        self.pages = [page for section in sections for page in section]
        self._sheets = [f"sheet {n} of {len(section)}" for section in sections for n in range(1, len(section) + 1)]

    def paint_page(self, painter: QPainter, index: int, area: QRectF, *, searchable: bool = False) -> None:
        """Fits the page into `area`, which is in the painter's units."""
        scale = min(area.width() / self.size.width(), area.height() / self.size.height())
        page, top = self.pages[index], self.size.height() - MARGIN - 3
        painter.save()
        painter.translate(area.topLeft())
        painter.scale(scale, scale)
        page.paint(painter, searchable=searchable)
        paint_text(painter, MARGIN, top, shortened(f"{page.section}, {self._sheets[index]}", ink.CAPTION, 140))
        number = Line(f"Page {index + 1} of {len(self.pages)}", ink.CAPTION)
        paint_text(painter, self.size.width() - MARGIN, top, number, align=1)
        painter.restore()

    def print_on(self, device: QPagedPaintDevice, *, searchable: bool = False) -> None:
        """The device's paintable area must be its whole sheet."""
        painter = QPainter()
        refusal = OutputError("The printer did not take the pages. Check that it is switched on, or save a PDF.")
        if not painter.begin(device):
            raise refusal
        try:
            for index in range(len(self.pages)):
                if index and not device.newPage():
                    raise refusal
                self.paint_page(painter, index, QRectF(0, 0, device.width(), device.height()), searchable=searchable)
        finally:
            finished = painter.end()
        if not finished:
            raise refusal
