"""The same day, however it was saved."""

import datetime
import io
import json
import zipfile

import pytest

from tdvrp.errors import InputError
from tdvrp.formats.grids import reader as grid
from tdvrp.formats.grids import workbook
from tdvrp.importing.loading import ReadOptions, load
from tdvrp.model import Point
from tests.formats.sheet.books import (
    DEPOT,
    ROWS,
    SUPPLIERS,
    as_ods,
    as_text,
    as_xls,
    as_xlsx,
    as_zip,
    changed,
    minutes,
    typed_rows,
    without,
)


def comma(number):
    return number.replace(".", ",")


def headed(headers, rows=ROWS):
    return [headers.split(";"), *rows[1:]]


def times(write, headers=None):
    rows = changed(open=write, close=write)
    return headed(f"id;name;type;lat;lon;load;{headers};service_minutes", rows) if headers else rows


def markup(table, row, cell):
    return table.format("".join(row.format("".join(cell.format(c.replace("&", "&amp;")) for c in r)) for r in ROWS))


def joined(first, second, form):
    return [form.format(row[ROWS[0].index(first)], row[ROWS[0].index(second)]) for row in ROWS[1:]]


GERMAN = "Kunden-Nr.;Firma;Art;Breitengrad;Laengengrad;Gewicht in kg;Geöffnet ab;Geöffnet bis;Ladezeit [Min.]"
FRENCH = "Réf.;Raison sociale;Type;Latitude;Longitude;Poids;Heure de début;Heure de fin;Temps de service"
SAVED = {
    "clean": ROWS,
    "German Excel": as_text(
        headed(GERMAN, changed(lat=comma, lon=comma, load=["load", "", "1.100,5", "85", "420,25"])), ";"
    ).encode("cp1252"),
    "French hours": as_text(
        headed(FRENCH, changed(times(lambda t: t.replace(":00", "h").replace(":", "h")), load=comma)), ";"
    ),
    "Spanish": headed("Código;Proveedor;Tipo;Latitud;Longitud;Peso (kg);Hora inicio;Hora fin;Tiempo de servicio"),
    "Portuguese": headed("Referência;Fornecedor;Tipo;Lat;Long;Carga;Abertura;Fecho;Tempo de paragem (min)"),
    "capitals": headed(";".join(ROWS[0]).upper()),
    "camel case": headed("stopId;stopName;nodeType;Lat;Lng;weightKg;TimeWindowStart;TimeWindowEnd;serviceTimeMin"),
    "hyphens": headed("id;name;type;lat;lng;load;start-time;end-time;service-duration"),
    "earliest": headed("Order No;Customer;Type;cached_lat;cached_lon;Size;Earliest Time;Latest Time;Time at stop"),
    "arrive after": headed("external_id;title;type;latitude;longitude;demand;arrive_after;arrive_before;duration"),
    "Unicode text": as_text(ROWS, "\t").replace("\n", "\r\n").encode("utf-16"),
    "separator line": ("sep=|\r\n" + as_text(ROWS, "|")).encode("utf-8-sig"),
    "old Mac lines": as_text(ROWS).replace("\n", "\r"),
    "aligned with spaces": "\n".join("".join(f"{cell or '-':22}" for cell in row) for row in ROWS),
    "saved twice": as_text([[line] for line in as_text(ROWS).splitlines()], ";"),
    "every row quoted": as_text([[line] for line in as_text(ROWS).splitlines()]),
    "titles and totals": [["Pickups, week 9"], [], *ROWS[:3], [""] * 9, *ROWS[3:], ["Total", "", "", "", "", "1605"]],
    "every column summed": [*ROWS, ["Total", "", "", "161.698", "-14.7567", "1605.75", "", "", "70"]],
    "Markdown table": "```\n"
    + "".join(f"| {' | '.join(row)} |\n" for row in (ROWS[0], ["---"] * 9, *ROWS[1:]))
    + "```",
    "accountant's minus": changed(lon=lambda lon: f"({lon[1:]})"),
    "empty columns to the end": [[*row, *[""] * 3000] for row in ROWS],
    "stray null": changed(name=lambda name: name + "\0"),
    "remarks": [["# exported at night"], *ROWS[:3], ["Afternoon round"], ROWS[0], *ROWS[3:], [], ["Page 1 of 1"]],
    "two header rows": [
        ["id", "name", "type", "Position", "", "Weight", "Time window", "", "Service"],
        ["", "", "", "lat", "lon", "kg", "from", "to", "min"],
        *ROWS[1:],
    ],
    "units under the headers": [ROWS[0], [""] * 5 + ["t", "", "", ""], *changed(load=lambda w: float(w) / 1000)[1:]],
    "columns of no use": changed(Colour=["Colour", *"abcd"], Created=["Created", *["2031-01-02 03:04"] * 4]),
    "padded": changed(name=lambda name: f" {name}\xa0", lat=lambda lat: f" {lat} ", id=lambda code: f'="{code}"'),
    "am and pm": times(lambda clock: datetime.time.fromisoformat(clock).strftime("%I:%M %p")),
    "date-times": times(lambda clock: f"2031-03-04T{clock}:00"),
    "local date-times": times(lambda clock: f"3/4/2031 {clock}"),
    "time zones": changed(
        open=lambda t: f"2031-03-04T{t}+01:00", close=lambda t: f"2031-03-04T{int(t[:2]) - 1}{t[2:]}Z"
    ),
    "Excel fractions": times(lambda clock: round(minutes(clock) / 1440, 6)),
    "Excel date numbers": times(lambda clock: 47911 + minutes(clock) / 1440),
    "minutes": times(minutes, "ready_time;due_date"),
    "seconds": times(lambda clock: minutes(clock) * 60),
    "decimal hours": times(lambda clock: minutes(clock) / 60),
    "hours with a point": times(lambda clock: float(clock.replace(":", "."))),
    "military times": times(lambda clock: int(clock.replace(":", ""))),
    "loading in seconds": changed(service_minutes=["service_seconds", "", "1200", "300", "2700"]),
    "loading as a clock": changed(service_minutes=lambda length: f"00:{int(length):02}:00"),
    "units in cells": changed(load=["load", "", "1.1005 t", "85 kg", "420,25kg"], service_minutes=lambda m: f"{m} min"),
    "one cell each": changed(
        without("lat", "lon", "open", "close"),
        where=["Location", *joined("lat", "lon", "{}, {}")],
        when=["Opening hours", *joined("open", "close", "{} – {}")],
    ),
    "geometry": changed(without("lat", "lon"), where=["WKT", *joined("lon", "lat", "POINT ({} {})")]),
    "map links": changed(without("lat", "lon"), where=["Map", *joined("lat", "lon", "https://example.org/@{},{},17z")]),
    "compass points": changed(lat=lambda lat: f"{lat}° N", lon=lambda lon: f"{lon[1:]}° W"),
    "x and y": headed("id;name;type;y;x;load;open;close;service_minutes"),
    "depot flag": changed(type=["is_depot", "TRUE", "FALSE", "", "0"]),
    "xlsx": as_xlsx(Notes=[["Fill in the next sheet."]], Monday=[["Monday"], *typed_rows()]),
    "xlsx of text": as_xlsx(Day=ROWS),
    "CSV in column A": as_xlsx(Day=[[line] for line in as_text(ROWS).splitlines()]),
    "xls": as_xls(ROWS),
    "ods": as_ods(ROWS, '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'),
    "web page": markup("<html><body><table>{}</table></body></html>", "<tr>{}</tr>", "<td><b>{}</b></td>"),
    "Excel 2003": markup(
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="Day"><Table>{}</Table></Worksheet></Workbook>',
        "<Row>{}</Row>",
        "<Cell><Data>{}</Data></Cell>",
    ),
}


@pytest.mark.parametrize("kind", SAVED)
def test_the_day_reads_the_same(read, kind):
    problem = read.problem(SAVED[kind])
    assert problem.suppliers == SUPPLIERS
    assert (problem.depot.name, problem.depot.position, problem.depot.hours) == ("Almacén Sur", DEPOT, (390, 1140))


@pytest.mark.parametrize(
    ("kind", "note"),
    [
        ("German Excel", "read as cp1252"),
        ("titles and totals", "row 9"),
        ("remarks", '"Afternoon round"'),
        ("columns of no use", '"Colour" and "Created"'),
        ("units under the headers", "tonnes to kg"),
        ("seconds", "seconds after midnight"),
        ("time zones", "UTC+01:00"),
        ("x and y", "longitude and latitude"),
        ("xlsx", 'ignored: "Notes"'),
        ("clean", "no fleet"),
    ],
)
def test_what_was_assumed_is_said(read, kind, note):
    assert note in read.notes(SAVED[kind])


def test_the_published_sheets(data):
    folder = data / "sheets"
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    depot = Point(expected["depot"]["lon"], expected["depot"]["lat"])
    paths = [path for path in folder.iterdir() if path.suffix != ".json" and not path.name.startswith("refuse")]
    assert len(paths) >= 10
    for path in paths:
        problem = load(path, ReadOptions(depot=depot if "no-depot" in path.name else None)).project.problem
        assert problem.depot.position == depot
        assert [
            [one.id, one.name, *one.position[::-1], list(one.load), list(map(list, one.windows)), one.service]
            for one in problem.suppliers
        ] == [list(one.values()) for one in expected["suppliers"]]
    with pytest.raises(InputError) as caught:
        load(folder / "refuse-four-faults.csv")
    assert [fault.column for fault in caught.value.faults] == ["close", "lat", "load", "id"]


def test_excel_errors_and_uncalculated_formulas_are_not_empty_cells(read):
    rows = changed(typed_rows(), load=["load", "", "#N/A", "=B1*2", 5])
    error = read.error(as_xlsx(Day=rows))
    assert [(fault.sheet, fault.row, fault.column) for fault in error.faults] == [
        ("Day", 3, "load"),
        ("Day", 4, "load"),
    ]
    assert "never calculated" in error.faults[1].remedy


@pytest.mark.parametrize(
    "marks",
    [
        'office:value-type="string" office:string-value="" calcext:value-type="error"',
        'office:value-type="float" office:value="0"',
    ],
)
def test_an_error_in_an_ods_file_is_not_an_empty_cell(read, marks):
    with zipfile.ZipFile(io.BytesIO(as_ods(changed(ROWS, load=["load", "", "#N/A", "4", "5"])))) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    formula = f'table:formula="of:=NA()" {marks}><text:p>#N/A'
    parts["content.xml"] = parts["content.xml"].replace('office:value-type="string"><text:p>#N/A', formula)
    assert [(fault.row, fault.column) for fault in read.error(as_zip(parts)).faults] == [(3, "load")]


def test_an_error_in_an_xls_file_is_not_an_empty_cell(read):
    error = read.error(as_xls(changed(ROWS, load=["load", "", "#N/A", "4", "5"])))
    assert [(fault.row, fault.column) for fault in error.faults] == [(3, "load")]


def test_a_merged_cell_holds_for_all_its_rows(read):
    suppliers = read.suppliers(as_xlsx(lambda book: book["Day"].merge_cells("G3:G5"), Day=typed_rows()))
    assert [supplier.windows[0].opens for supplier in suppliers] == [480] * 3


def test_hidden_rows_are_read_and_mentioned(read):
    content = as_xlsx(lambda book: setattr(book["Day"].row_dimensions[3], "hidden", True), Day=typed_rows())
    assert read.suppliers(content) == SUPPLIERS
    assert "hidden" in read.notes(content)


@pytest.mark.parametrize("style", ["h:mm", "[h]:mm"])
def test_excel_times_from_midnight_on(read, style):
    def late(book):
        for cell, days in (("H3", 1), ("H4", 1.125)):
            book["Day"][cell].value, book["Day"][cell].number_format = days, style

    suppliers = read.suppliers(as_xlsx(late, Day=typed_rows()))
    assert [supplier.windows[0].closes for supplier in suppliers] == [1440, 1620, 1020]


FAR_ROWS = (
    '<table:table-row table:number-rows-repeated="900000"><table:table-cell table:number-columns-repeated="9000" '
    'office:value-type="float" office:value="1"/></table:table-row>'
)
REFUSED = {
    "empty": (b"", "empty"),
    "headers only": (ROWS[:1], "no suppliers"),
    "depot only": (ROWS[:2], "no suppliers"),
    "PDF": (b"%PDF-1.7 ...", "PDF"),
    "JSON": (b'{"stops": []}', "JSON"),
    "archive": (as_zip({"word/document.xml": "<a/>"}), "not xlsx"),
    "cut short": (SAVED["xlsx"][:900], "damaged"),
    "old Excel, damaged": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + b"\xff" * 600, "damaged"),
    "locked": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
    "open quote": (as_text(ROWS).replace("Bäck", '"Bäck'), "quotation mark"),
    "far corner": (as_xlsx(lambda book: book["Day"].cell(1_048_576, 16_384, 1), Day=ROWS), "too large"),
    "repeated without end": (as_ods(ROWS, FAR_ROWS), "too large"),
    "too wide": ([list(range(1001))] * 2, "1,000 columns"),
    "too many": (ROWS + ROWS[2:3] * 10_000, "10,000 suppliers"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_refusal_names_its_cause(read, kind):
    content, cause = REFUSED[kind]
    (fault,) = read.error(content).faults
    assert cause in fault.cause
    assert fault.remedy


@pytest.mark.parametrize(("module", "limit"), [(grid, "LARGEST_SHEET_FILE"), (workbook, "LARGEST_UNPACKED")])
def test_sizes_are_limited(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2000)
    assert "limit" in str(read.error(SAVED["xlsx"]))
