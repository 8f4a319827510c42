"""xlsx, xls and ods files. Calamine reads the cells, once it is sure that they fit in memory."""

from __future__ import annotations

import html
import io
import itertools
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.etree import ElementTree

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.grids.grid import Cell, Grid, column_index, require_size

LARGEST_UNPACKED = 400_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>(?!</)""")
_ROW_NUMBER = re.compile(
    rb"""<(?:\w+:)?row\s(?:[^<>]*?\s)?r\s*=\s*["'](\d+)["'][^<>]*(?<!/)>\s*<(?:\w+:)?c(?![^<>]*\sr\s*=)"""
)
_ANY_CELL = re.compile(rb"<c[\s>/]")
_FAR_CELL = re.compile(rb'<c r="(?![A-Z][1-5]?\d{1,5}")')
_PREFIX = re.compile(rb"<(/?)\w+:(?=(?:c|f|v|is|t|row|sheetData)[\s/>])")
_CELL = rb"""<c(?=[^<>]*\sr=["']([A-Z]+)(\d+))"""
_ERROR_CELL = re.compile(
    _CELL + rb"""(?=[^<>]*\st=["']e["'])[^<>]*>\s*(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?\s*<v>([^<]*)"""
)
_FORMULA = re.compile(_CELL + rb"([^<>]*)>\s*<f[^<>]*(?:/>|>([^<]*)</f>)\s*(?:<v ?/>|<v>([^<]*)</v>)?\s*</c>")
_BLANK_CELL = re.compile(rb"<c\s[^<>]*(?<!/)>(?:<is><t[^<>]*>\s*</t></is>|<v>(\d+)</v>)</c>")
_ODS_ERROR_TEXT = re.compile(rb"\s*<text:p>(#N/A|#[A-Z/0]+[!?])</text:p>")
_HIDDEN_ROW = re.compile(rb'<row [^<>]*hidden="(?:1|true)"[^<>]*(?<!/)>')


@dataclass
class _Extras:
    """What calamine leaves out. It gives an error such as #N/A as an empty cell, which would pass for no load."""

    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: int = 0


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def unpacked_kml(data: bytes) -> bytes | None:
    """The map in a KMZ archive."""
    if not data.startswith(_ZIP) or b".kml" not in data[-100_000:].lower():
        return None
    with _as_damaged():
        parts = _unpack(data)
    return next((part for name, part in parts.items() if name.endswith(".kml")), None)


def read_workbook(data: bytes) -> list[Grid]:
    with _as_damaged():
        if not data.startswith(_ZIP):
            return _read_sheets(data, _inspect_old_excel(data))
        parts = _unpack(data)
        try:
            extras = _inspect_package(parts)
        except InputError:
            if (data := _without_blank_cells(parts)) == b"":
                raise
            extras = _inspect_package(_unpack(data))
        return _read_sheets(data, extras)


@contextmanager
def _as_damaged() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a Rust panic is no Exception
        if "password" in f"{type(error).__name__} {error}".lower():
            raise _locked() from error
        cause = "The file is damaged, or is not a spreadsheet."
        raise bad_input(cause, "Open it in Excel and save it again as xlsx.") from error


def _read_sheets(data: bytes, extras: dict[str, _Extras]) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        require_size(last_row + 1, cells)
        rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False) if sheet.end else []
        extra = extras.get(about.name, _Extras())
        for (row, column), text in extra.cells.items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        merged = set()
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            # A cell merged down over several rows holds for each of them.
            for index, below in enumerate(rows[top + 1 : bottom + 1], top + 1):
                if left < min(len(below), len(rows[top])) and any(below):
                    below[left] = rows[top][left]
                    merged.add((index, left))
        separator = ""
        if last_column == 0 and len(rows) > 1 and all(len(row) == 1 and isinstance(row[0], str) for row in rows):
            pasted = grid_from_text("\n".join(str(row[0]).replace("\n", " ") for row in rows))
            if pasted.separator in ",;" and len({len(row) for row in pasted.rows if row}) == 1:
                rows, separator = pasted.rows, pasted.separator
        notes = [f"Rows that are hidden or filtered out were read too ({extra.hidden_rows:,})."] * bool(
            extra.hidden_rows
        )
        is_hidden = about.visible != SheetVisibleEnum.Visible
        grids.append(Grid(about.name, rows, separator, is_hidden, tuple(notes), frozenset(merged)))
    return grids


def _unpack(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(part.file_size for part in package.infolist()) > LARGEST_UNPACKED:
            cause = f"The workbook unpacks to more than the limit of {LARGEST_UNPACKED // 10**6} MB."
            raise bad_input(cause, "Copy only the day's rows to a new workbook.")
        # Reading each part also proves that it is no larger than it claims.
        return {part.filename.replace("\\", "/").lower(): package.read(part) for part in package.infolist()}


def _without_blank_cells(parts: dict[str, bytes]) -> bytes:
    """The workbook less its cells of spaces, one of which can make a sheet look endless. Empty if it has none."""
    strings = parts.get("xl/sharedstrings.xml", b"").split(b"<si>")[1:]
    blank = {b"%d" % index for index, text in enumerate(strings) if not re.sub(rb"<[^<>]*>|\s|\xc2\xa0", b"", text)}

    def kept(cell: re.Match[bytes]) -> bytes:
        return b"" if cell[1] is None or (cell[1] in blank and b't="s"' in cell[0]) else cell[0]

    sheets = {name: part for name, part in parts.items() if "worksheets/" in name and part.count(b"</c>") < 10**6}
    cleaned = {name: _BLANK_CELL.sub(kept, part) for name, part in sheets.items()}
    if cleaned == sheets:
        return b""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        for name, part in (parts | cleaned).items():
            package.writestr(name.replace("sharedstrings", "sharedStrings"), part)
    return content.getvalue()


def _inspect_package(parts: dict[str, bytes]) -> dict[str, _Extras]:
    if "content.xml" in parts:
        return _inspect_ods(parts["content.xml"])
    if "xl/workbook.xml" not in parts:
        raise bad_input("The file is an archive or a document, but not xlsx or ods.", "Save the list as xlsx or CSV.")
    if count := re.search(rb'uniqueCount="(\d+)"', parts.get("xl/sharedstrings.xml", b"")[:2000]):
        require_size(0, int(count[1]))
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    extras, is_stale = {}, bool(re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]))
    for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        link = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        part = posixpath.normpath(targets.get(link, "")).lower().lstrip("/").replace("xl/xl/", "xl/")
        extras[sheet.get("name", "")] = _inspect_sheet(parts.get(part, b""), is_stale)
    return extras


def _inspect_sheet(xml: bytes, is_stale: bool) -> _Extras:
    """`is_stale` says that the workbook asks to be calculated when it is opened."""
    xml = xml if b"<sheetData" in xml else _PREFIX.sub(rb"<\1", xml)
    # Calamine sets memory aside for the whole rectangle between the furthest cells, and aborts if there is none.
    last = _FILLED_CELL.findall(xml, max(xml.rfind(b"</c>") - 2000, 0), xml.rfind(b"</c>") + 4)
    require_size(int(last[-1][1]) if last else 0, 0)  # the quick way to refuse an endless sheet
    require_size(0, xml.count(b"</c>"))
    if not _is_surely_compact(xml):
        places = _FILLED_CELL.findall(xml)
        height = max(map(int, {row for _, row in places}.union(_ROW_NUMBER.findall(xml))), default=0)
        width = max((column_index(letters.decode()) + 1 for letters in {letters for letters, _ in places}), default=0)
        require_size(height, height * width)
    extras = _Extras(hidden_rows=len(_HIDDEN_ROW.findall(xml)) if b"hidden=" in xml else 0)
    found = _ERROR_CELL.findall(xml) if b't="e"' in xml or b"t='e'" in xml else []
    formulas = _FORMULA.findall(xml) if b"</f>" in xml else []
    # A program that writes a formula stores nothing as its result, or 0.
    are_stand_ins = is_stale and all(value in (b"", b"0") for *_, value in formulas)
    for letters, row, attributes, text, value in formulas:
        if are_stand_ins if value else b'"str"' not in attributes:
            found.append((letters, row, b"=" + text))
    for letters, row, text in found:
        extras.cells[int(row) - 1, column_index(letters.decode())] = text.decode("utf-8", "replace")
    return extras


def _is_surely_compact(xml: bytes) -> bool:
    """Whether every cell is written as Excel writes it, within column Z and row 600,000. This is quick to tell."""
    is_usual = xml.count(b'<c r="') == len(_ANY_CELL.findall(xml)) and b":c" not in xml[xml.find(b"<sheetData") :]
    return is_usual and b"<sheetData" in xml and not _FAR_CELL.search(xml)


def _inspect_ods(xml: bytes) -> dict[str, _Extras]:
    """Rows and cells can be marked as repeated any number of times. Empty ones at the end cost nothing."""
    tags = re.compile(rb"<table:(table-row|table-cell|covered-table-cell|table)(\s[^<>]*)?>")
    extras, own, first_row = {}, _Extras(), 0
    row = column = height = width = cells = 0
    for tag in tags.finditer(xml):
        kind, attributes = tag[1], tag[2] or b""
        repeated = re.search(rb"""-repeated=["'](\d+)""", attributes)
        times = int(repeated[1]) if repeated else 1
        if kind == b"table":
            cells, row, height, width = cells + height * width, 0, 0, 0
            name = re.search(rb"""table:name=(["'])(.*?)\1""", attributes)
            extras[html.unescape(name[2].decode("utf-8", "replace")) if name else ""] = own = _Extras()
        elif kind == b"table-row":
            first_row, row, column = row, row + times, 0
        else:
            column += times
            if b"value" in attributes or b"formula" in attributes:
                height, width = row, max(width, column)
                require_size(height, cells + height * width)
                shown = _ODS_ERROR_TEXT.match(xml, tag.end()) if b"formula" in attributes else None
                if shown or b'value-type="error"' in attributes:
                    places = itertools.product(range(first_row, row), range(column - times, column))
                    own.cells.update(dict.fromkeys(places, shown[1].decode() if shown else "#VALUE!"))
    return extras


def _inspect_old_excel(data: bytes) -> dict[str, _Extras]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _locked()
    # A damaged header can claim more sectors than there is memory for.
    (shift,) = struct.unpack_from("<H", data, 30)
    directories, tables, _, _, _, _, small_tables, _, extra_tables = struct.unpack_from("<9I", data, 40)
    if shift not in (9, 12) or max(directories, tables, small_tables, extra_tables) << shift > len(data):
        raise ValueError("impossible sector counts")
    return _old_excel_errors(data)


def _old_excel_errors(data: bytes) -> dict[str, _Extras]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True)
    except xlrd.XLRDError as error:
        raise _locked() if "encrypted" in str(error) else error from None
    return {
        sheet.name: _Extras(
            {
                (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            },
            sum(bool(about.hidden) and row < sheet.nrows for row, about in sheet.rowinfo_map.items()),
        )
        for sheet in book.sheets()
    }


def _locked() -> InputError:
    return bad_input("The workbook is locked with a password.", "Open it in Excel and save a copy without one.")
