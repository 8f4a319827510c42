"""One small day, and ways to save and read it."""

import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt

from tdvrp.errors import InputError
from tdvrp.formats.grids.reader import read_grids
from tdvrp.importing.applying.apply import apply
from tdvrp.importing.loading import ReadOptions, load
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.model import Point, Supplier

DEPOT = Point(-3.7038, 40.4168)
ROWS = [
    ["id", "name", "type", "lat", "lon", "load", "open", "close", "service_minutes"],
    ["HQ", "Almacén Sur", "depot", "40.4168", "-3.7038", "", "06:30", "19:00", ""],
    ["001", "Jamón, Peña y Cía", "supplier", "40.4531", "-3.6883", "1100.5", "08:00", "11:45", "20"],
    ["040", "Bäckerei Süß", "supplier", "40.3902", "-3.7451", "85", "09:15", "13:00", "5"],
    ["A7", "Crème & Pâté", "supplier", "40.4379", "-3.6195", "420.25", "14:30", "17:00", "45"],
]
SUPPLIERS = tuple(
    Supplier(id=code, name=name, position=position, load=load, windows=[window], service=service)
    for code, name, position, load, window, service in [
        ("001", "Jamón, Peña y Cía", (-3.6883, 40.4531), 1100.5, (480, 705), 20),
        ("040", "Bäckerei Süß", (-3.7451, 40.3902), 85, (555, 780), 5),
        ("A7", "Crème & Pâté", (-3.6195, 40.4379), 420.25, (870, 1020), 45),
    ]
)


def changed(rows=ROWS, **columns):
    """Each keyword is a header, with a function for its filled cells, or a new column from the header down."""
    rows = [list(row) for row in rows]
    for header, change in columns.items():
        if header not in rows[0]:
            rows = [[*row, header] for row in rows]
        place = rows[0].index(header)
        for number, row in enumerate(rows):
            if not callable(change):
                row[place] = change[number]
            elif number and row[place] != "":
                row[place] = change(row[place])
    return rows


def without(*headers, rows=ROWS):
    return [[cell for cell, header in zip(row, rows[0], strict=True) if header not in headers] for row in rows]


def sheet(headers, *lines):
    """Rows from text between commas, each after a position of its own."""
    rows = [[round(40.41 + number / 1000, 3), -3.711, *line.split(",")] for number, line in enumerate(lines, 1)]
    return [["lat", "lon", *headers.split(",")], *rows]


def minutes(clock):
    return int(clock[:2]) * 60 + int(clock[3:])


def typed_rows():
    """As Excel holds them."""
    clock = datetime.time.fromisoformat
    return changed(lat=float, lon=float, load=float, open=clock, close=clock, service_minutes=int)


def as_text(rows, separator=","):
    def cell(value):
        text = str(value)
        return '"' + text.replace('"', '""') + '"' if set(text) & {separator, '"', "\n"} else text

    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def as_xlsx(prepare=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    if prepare:
        prepare(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_zip(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as package:
        for name, part in parts.items():
            package.writestr(name, part)
    return content.getvalue()


def as_ods(rows, more=""):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(cell.format(escape(c)) for c in row)}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    return as_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Day">{body}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def as_xls(rows):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Day")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell == "#N/A":
                sheet.row(number).set_cell_error(column, "#N/A!")
            else:
                sheet.write(number, column, cell)
    book.save(content)
    return content.getvalue()


def read_day(grids, options):
    return apply(suggest(grids, options), grids, options)


class Reader:
    """Saves rows, text or bytes under a name that says nothing, and loads them."""

    def __init__(self, folder):
        self.path = folder / "day.dat"

    def save(self, content):
        content = as_text(content) if isinstance(content, list) else content
        self.path.write_bytes(content.encode() if isinstance(content, str) else content)
        return self.path

    def loaded(self, content, **options):
        return load(self.save(content), ReadOptions(**options))

    def problem(self, content, **options):
        return self.loaded(content, **options).project.problem

    def suppliers(self, content, **options):
        return self.problem(content, **options).suppliers

    def notes(self, content, **options):
        return "\n".join(self.loaded(content, **options).notes)

    def error(self, content, **options):
        with pytest.raises(InputError) as caught:
            self.loaded(content, **options)
        assert caught.value.path == str(self.path)
        return caught.value

    def asked(self, content):
        """The options that the sheet's questions are about."""
        reading = read_day(read_grids(self.save(content)), ReadOptions(depot=DEPOT))
        return {fault.option for fault in (*reading.mapping.doubts, *reading.faults)}

    def bad_cells(self, content, **options):
        return [(fault.row, fault.column) for fault in self.error(content, **options).faults]
