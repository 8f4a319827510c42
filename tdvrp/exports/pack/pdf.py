"""The dispatch pack as a PDF, with or without a window. Qt is imported only when one is made."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import TYPE_CHECKING

from tdvrp.errors import OutputError
from tdvrp.exports import wording
from tdvrp.exports.pack.paper import local_paper
from tdvrp.exports.pack.qt_start import start_qt
from tdvrp.exports.remarks import NO_REMARKS, Remarks
from tdvrp.model import Project
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.progress import NO_PROGRESS, ProgressToken

if TYPE_CHECKING:
    from tdvrp.exports.pack.layout import Printout

_CHARACTER_MAP = re.compile(rb"beginbfrange\n[0-9A-F<>\[\]\s]*endbfrange")
# Each line starts with two glyph numbers, and their meanings follow.
_TAB_AS_MEANING = re.compile(rb"(?<!\n)(?<!\n<....> )<0009>")


def pdf_bytes(
    project: Project,
    *,
    map_geometry: MapGeometry | None = None,
    paper: str | None = None,
    routes: Collection[int] | None = None,
    summary: bool = True,
    progress: ProgressToken = NO_PROGRESS,
    remarks: Remarks = NO_REMARKS,
) -> bytes:
    """The pack. `paper` is "A4" or "Letter", by default this computer's region's. `routes` are places in the plan."""
    start_qt()
    from tdvrp.exports.pack.layout import Pack

    printout = Pack(project, map_geometry, remarks=remarks).printout(
        paper or local_paper(), routes=routes, summary=summary, progress=progress.part(0, 0.4)
    )
    return printout_bytes(printout, project, progress.part(0.4, 1))


def printout_bytes(printout: Printout, project: Project, progress: ProgressToken = NO_PROGRESS) -> bytes:
    from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
    from PySide6.QtGui import QPdfWriter

    if not printout.pages:
        raise OutputError("There is nothing to print. Choose the summary, or a route that has stops.")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    problem = project.problem
    writer.setTitle(wording.clean(wording.joined("Dispatch pack", problem.name, wording.long_date(problem))))
    writer.setCreator("tdvrp")
    writer.setPageSize(printout.page_size)
    writer.setPageMargins(QMarginsF())
    printout.print_on(writer, searchable=True, progress=progress)
    return _CHARACTER_MAP.sub(_with_true_spaces, bytes(buffer.data().data()))


def _with_true_spaces(character_map: re.Match[bytes]) -> bytes:
    """The character map with tabs made spaces.

    Qt can record a space as a tab, which shares its glyph, and then no search finds a name of two words.
    The length stays the same, so the file's offsets hold.
    """
    return _TAB_AS_MEANING.sub(b"<0020>", character_map[0])
