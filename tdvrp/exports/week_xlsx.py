"""Several days as an Excel workbook: an overview, the stops of all days, and the goods that stay open."""

from __future__ import annotations

from tdvrp.display.region import WEEKDAYS
from tdvrp.exports import wording
from tdvrp.exports.credit import map_credit
from tdvrp.exports.remarks import describe_goods
from tdvrp.exports.stop_list import Field, Record, distance_field, stop_fields, stop_records
from tdvrp.exports.visits import collected_on
from tdvrp.exports.week_report import DayReport, WeekReport, why_open
from tdvrp.exports.workbook import Workbook
from tdvrp.roads.describe import describe_roads

_DATE = [Field("weekday", "Day", width=12), Field("date", "Date", "date", 13)]


def week_xlsx_bytes(report: WeekReport) -> bytes:
    book = Workbook(report.problem)
    _add_overview(book, report)
    _add_stops(book, report)
    if report.open_orders:
        _add_open_orders(book, report)
    return book.to_bytes()


def _date(report: DayReport) -> Record:
    return {"weekday": WEEKDAYS[report.day.date.weekday()], "date": report.day.date}


def _figures(report: DayReport) -> dict[str, float]:
    schedule = report.schedule
    return {
        "stops": report.stops,
        "unassigned": len(schedule.unassigned),
        "weight": collected_on(report.problem, schedule.routes)[0],
        **{figure: getattr(schedule, figure) for figure in ("duration", "distance", "cost")},
    }


def _add_overview(book: Workbook, report: WeekReport) -> None:
    fields = [
        *_DATE,
        Field("status", "Status", width=13),
        Field("vehicles", "Vehicles", "count", 11),
        Field("stops", "Stops", "count"),
        Field("unassigned", "Unassigned", "count", 14),
        Field("duration", "Working time", "duration", 12),
        distance_field(report.problem),
        Field("weight", "Weight (kg)", "amount", 13),
        Field("cost", "Cost", "money", 13),
    ]
    figures = [_figures(day) for day in report.days]
    rows: list[Record] = [
        {**_date(day), "status": day.status.capitalize(), "vehicles": day.schedule.vehicles, **own}
        for day, own in zip(report.days, figures, strict=True)
    ]
    rows.append({"weekday": "Total", "bold": True, **{key: sum(own[key] for own in figures) for key in figures[0]}})
    sheet = book.add_sheet("Overview", fields)
    sheet.line(wording.joined("Overview", report.problem.name), bold=True, size=14)
    sheet.skip()
    sheet.table(fields, rows, main=True)
    sheet.skip()
    for day in report.days:
        for van, remark in day.remarks.vans.items():
            sheet.line(f"{wording.long_date(day.problem)}, {van}: {remark}")
    sheet.line(describe_roads(report.days[0].problem))
    sheet.line(map_credit(report.problem))


def _add_stops(book: Workbook, report: WeekReport) -> None:
    fields, records = {field.key: field for field in _DATE}, list[Record]()
    for day in report.days:
        own = stop_records(day.problem, day.schedule)
        fields |= {field.key: field for field in stop_fields(day.problem, own)}
        records += [{**record, **_date(day), "id": day.day.site_of(str(record["id"]))} for record in own]
    columns = list(fields.values())
    book.add_sheet("All stops", columns).table(columns, records, main=True)


def _add_open_orders(book: Workbook, report: WeekReport) -> None:
    fields = [
        Field("site", "ID"),
        Field("name", "Name", width=32),
        Field("goods", "Goods", width=28),
        Field("why", "Why", width=32),
        Field("since", "Waiting since", "date", 16),
        Field("due", "Next due", "date", 13),
    ]
    records = [
        {**vars(order), "goods": describe_goods(order.goods), "why": why_open(order)} for order in report.open_orders
    ]
    book.add_sheet("Open orders", fields).table(fields, records, main=True)
