"""The flags that say how to read a sheet. Use them as `Annotated[ReadOptions, Flags(read_options)]`."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.importing.columns import ROLES
from tdvrp.importing.options import CHOICES, ROW_TYPES, ReadOptions
from tdvrp.importing.values import parse_pair
from tdvrp.model import Point


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Reading a sheet", show_default=False)


def _choice(option: str, metavar: str, text: str) -> Any:
    return _option(metavar, f"{text}: {', '.join(CHOICES[option])}.")


DepotOption = Annotated[str | None, _option("LAT,LON", "The depot's position; X,Y on a flat grid.")]
DepotRowOption = Annotated[int | None, _option("N", "The row that is the depot.")]
SheetOption = Annotated[str | None, _option("NAME", "The workbook's sheet of suppliers.")]
EncodingOption = Annotated[str | None, _option("NAME", "A text file's encoding, such as cp1250.")]
HeaderRowOption = Annotated[int | None, _option("N", "The row of headers, or 0 for none.")]
ColumnOption = Annotated[
    list[str] | None, _option("OURS=THEIRS", "What a column is, as in lat=C or load=D+E. Repeat it.", "--column")
]
TimeUnitOption = Annotated[str | None, _choice("time_unit", "UNIT", "Opening hours given as plain numbers")]
ServiceUnitOption = Annotated[str | None, _choice("service_unit", "UNIT", "Loading times")]
WeightUnitOption = Annotated[str | None, _choice("weight_unit", "UNIT", "Loads")]
DecimalOption = Annotated[str | None, _choice("decimal", "MARK", "The decimal mark in numbers such as 1.250")]
CoordinatesOption = Annotated[str | None, _choice("coordinates", "KIND", "Positions")]
DayOption = Annotated[str | None, _option("YYYY-MM-DD", "A workspace's day. Of a sheet, a date, a weekday or all.")]
TypeOption = Annotated[
    list[str] | None, _option("WORD=KIND", f"What a type of row is: {', '.join(ROW_TYPES)}. Repeat it.", "--type")
]
GoodsOption = Annotated[str | None, _choice("goods", "WAY", "Rows that do not say which way the goods go")]
VisitsOption = Annotated[str | None, _choice("visits", "NAME", "Visits to a row with two columns of hours")]
OrdersOption = Annotated[str | None, _choice("orders", "NAME", "Several orders at one site")]
RepeatedLoadsOption = Annotated[str | None, _choice("repeated_loads", "NAME", "A weight in each line of an order")]
VolumeUnitOption = Annotated[str | None, _choice("volume_unit", "UNIT", "Volumes")]
ServiceOption = Annotated[float | None, _option("M", "The loading time of rows that give none.")]
SplitOption = Annotated[bool, _option("", "Split loads that are too large for any van.", "--split-loads")]
IgnoreRestOption = Annotated[bool, _option("", "Ignore the columns that are not understood.", "--ignore-rest")]
DateOrderOption = Annotated[str | None, _choice("date_order", "ORDER", "Dates such as 03/04/2031")]
NegativeOption = Annotated[str | None, _choice("negative_loads", "NAME", "A load below 0")]
RepeatedIdsOption = Annotated[str | None, _choice("repeated_ids", "NAME", "One id at two places")]
RoleOption = Annotated[list[str] | None, _option("SHEET=ROLE", f"What a sheet is: {', '.join(ROLES)}.", "--role")]
FleetOption = Annotated[list[str] | None, _option("SHEET", "A file of vehicles or of drivers. Repeat it.", "--fleet")]
MappingOption = Annotated[str | None, _option("FILE", "Read the sheet as this saved mapping says.")]
SaveMappingOption = Annotated[str | None, _option("FILE", "Save how the sheet was read, for --mapping.")]
TripColumnOption = Annotated[
    list[str] | None, _option("OURS=THEIRS", "What a column of the log is, as in departure=B. Repeat it.", "--column")
]
RoadsColumnOption = Annotated[
    list[str] | None,
    _option("OURS=THEIRS", "What a column in a list of legs is, as in km=C. Repeat it.", "--roads-column"),
]


def read_options(
    depot: DepotOption = None,
    depot_row: DepotRowOption = None,
    sheet: SheetOption = None,
    encoding: EncodingOption = None,
    header_row: HeaderRowOption = None,
    columns: ColumnOption = None,
    time_unit: TimeUnitOption = None,
    service_unit: ServiceUnitOption = None,
    weight_unit: WeightUnitOption = None,
    decimal: DecimalOption = None,
    coordinates: CoordinatesOption = None,
    date: DayOption = None,
    types: TypeOption = None,
    goods: GoodsOption = None,
    visits: VisitsOption = None,
    orders: OrdersOption = None,
    repeated_loads: RepeatedLoadsOption = None,
    volume_unit: VolumeUnitOption = None,
    service_minutes: ServiceOption = None,
    split_loads: SplitOption = False,
    ignore_rest: IgnoreRestOption = False,
    date_order: DateOrderOption = None,
    negative_loads: NegativeOption = None,
    repeated_ids: RepeatedIdsOption = None,
    roles: RoleOption = None,
    fleet: FleetOption = None,
    mapping: MappingOption = None,
    save_mapping: SaveMappingOption = None,
) -> ReadOptions:
    return ReadOptions(
        depot=None if depot is None else _parse_depot(depot),
        depot_is_typed=True,
        depot_row=depot_row,
        sheet=sheet,
        encoding=encoding,
        header_row=header_row,
        columns=parse_columns(columns),
        time_unit=time_unit,
        service_unit=service_unit,
        weight_unit=weight_unit,
        decimal=decimal,
        coordinates=coordinates,
        date=date,
        types=dict(_parse_pair(text, "--type", "Outlet=delivery") for text in types or ()),
        goods=goods,
        visits=visits,
        orders=orders,
        repeated_loads=repeated_loads,
        volume_unit=volume_unit,
        service_minutes=service_minutes,
        split_loads=split_loads,
        ignore_rest=ignore_rest,
        date_order=date_order,
        negative_loads=negative_loads,
        repeated_ids=repeated_ids,
        roles=dict(_parse_pair(text, "--role", "Vans=fleet") for text in roles or ()),
        fleet=fleet or (),
        mapping=mapping,
        save_mapping=save_mapping,
    )


def parse_columns(texts: list[str] | None) -> dict[str, str]:
    return dict(map(_parse_column, texts or ()))


def _parse_pair(text: str, flag: str, example: str) -> tuple[str, str]:
    word, sign, kind = text.rpartition("=")
    if not sign:
        raise bad_input(f"{flag} is {quoted(text)}.", f"Give the sheet's word and ours, as in {flag} {example}.")
    return word, kind.strip().lower()


def _parse_depot(text: str) -> Point:
    try:
        latitude, longitude = parse_pair(f"({text})")
    except InputError:
        raise bad_input(f"--depot is {quoted(text)}.", "Give LAT,LON, as in --depot 41.1712,-8.6395.") from None
    return Point(longitude, latitude)


def _parse_column(text: str) -> tuple[str, str]:
    ours, sign, theirs = text.partition("=")
    if not sign:
        raise bad_input(f"--column is {quoted(text)}.", "Give our name and the sheet's, as in --column load=Pallets.")
    return ours.strip().lower().replace("-", "_"), theirs.strip()
