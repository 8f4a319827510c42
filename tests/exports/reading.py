"""Writing an export and reading it back."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl

from tdvrp.exports.writing import Source, format_of
from tdvrp.roads.progress import NO_PROGRESS

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def content(ending, project, geometry=None):
    return format_of(f"day{ending}").content(Source(project, geometry, "A4", NO_PROGRESS))


def read_csv(project):
    return list(csv.DictReader(io.StringIO(content(".csv", project).decode("utf-8-sig"), newline="")))


def read_json(project, ending=".json", geometry=None):
    return json.loads(content(ending, project, geometry))


def read_gpx(project, geometry=None):
    return ElementTree.fromstring(content(".gpx", project, geometry))


def read_workbook(project, ending=".xlsx"):
    return openpyxl.load_workbook(io.BytesIO(content(ending, project)))


def table_in(sheet, first_title):
    """The rows under the header that starts with this title, up to an empty one."""
    rows = list(sheet.values)
    top = next(place for place, row in enumerate(rows) if row[0] == first_title)
    end = next((place for place in range(top, len(rows)) if not any(rows[place])), len(rows))
    return [dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 : end]]


def text_in(book):
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row if cell is not None)
