"""Opens a spreadsheet of any kind. The content decides the format."""

from __future__ import annotations

import json
import os
import re
from dataclasses import replace

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids import markup, places, vroom, workbook
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.text import Decoded, decode, read_bytes
from tdvrp.notes import Note

LARGEST_SHEET_FILE = 100_000_000


def read_grids(path: str | os.PathLike[str], encoding: str | None = None) -> list[Grid]:
    """One grid for each sheet of a workbook, or one with no name for a text file."""
    data = read_bytes(path)
    try:
        return grids_from_bytes(data, encoding)
    except InputError as error:
        raise InputError(error.faults, path) from error


def grids_from_bytes(data: bytes, encoding: str | None = None) -> list[Grid]:
    if len(data) > LARGEST_SHEET_FILE:
        cause = f"The file is larger than the limit of {LARGEST_SHEET_FILE // 10**6} MB for a spreadsheet."
        raise bad_input(cause, "Save only one day's rows in it.")
    if kml := workbook.unpacked_kml(data):
        data = kml
    elif workbook.is_workbook(data):
        return workbook.read_workbook(data)
    if data.startswith(b"%PDF"):
        raise bad_input("This is a PDF, which has no cells to read.", "Open the spreadsheet that it was made from.")
    decoded = decode(data, encoding)
    notes = (_encoding_note(decoded),) if decoded.guessed else ()
    return [replace(grid, notes=(*grid.notes, *notes)) for grid in _grids_from_text(decoded.text)]


def _grids_from_text(text: str) -> list[Grid]:
    if places.is_map_xml(text):
        return places.read_map_xml(text)
    if markup.is_markup(text):
        return markup.read_tables(text)
    if not text[:1000].lstrip().startswith(("{", "[{", "[\n", "[\r")):
        return [grid_from_text(text)]
    try:
        document = json.loads(text)
    except (RecursionError, ValueError) as error:
        raise bad_input(f"The file is JSON, but damaged: {error}.", "Export it again.") from None
    if places.is_geojson(document):
        return places.read_geojson(document)
    if vroom.is_vroom(document):
        return vroom.read_vroom(document)
    cause = "The file is JSON, but no saved day, benchmark, GeoJSON or VROOM problem."
    raise bad_input(cause, "Open a .tdvrp file, or a spreadsheet of suppliers.")


def _encoding_note(decoded: Decoded) -> str:
    words = (word for word in re.split(r'[\n\r\t;,|"]', decoded.text[:100_000]) if not word.isascii())
    text = (
        f"The file does not name its encoding, so it was read as {decoded.encoding}. "
        f"If {quoted(next(words, 'a name'))} looks wrong, save it as UTF-8."
    )
    return Note(text, flag_advice="Or use --encoding.")
