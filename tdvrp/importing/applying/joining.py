"""Sheets of orders or details, joined to the suppliers by id or name."""

from __future__ import annotations

from tdvrp.formats.cells import quoted
from tdvrp.importing.applying.table import Source, Table
from tdvrp.importing.columns import HOURS, is_amount
from tdvrp.importing.findings import listing
from tdvrp.importing.mapping import ColumnMapping, Mapping
from tdvrp.importing.values import join_key

_OF_HOURS = {"site", "days", "name", "notes", *(name for names in HOURS for name in names)}


def join_orders(table: Table, mapping: Mapping) -> frozenset[int]:
    """Gives the rows of suppliers for which a sheet of loads has nothing."""
    sheets, idle = mapping.having("orders"), set[int]()
    keys = (
        {join_key(text): row for name in ("name", "id") for row, text in reversed(table.texts(name).items())}
        if sheets
        else {}
    )
    # Loads come last, so that each further line takes along what the other sheets say of its supplier.
    for index in sorted(sheets, key=lambda index: _has_loads(mapping, index)):
        own, name = Table(mapping, table.grids, index, table.options), quoted(table.grids[index].name)
        if "site" not in own:
            cause = f"No column of sheet {name} says which supplier a row is for."
            table.findings.ask("columns", cause, "Name it like --column orders.site=A.", about=[(index, -1)])
            continue
        by_site: dict[int | None, list[int]] = {}
        for line in own.rows:
            by_site.setdefault(keys.get(join_key(own.text(line, "site"))), []).append(line)
        unknown = by_site.pop(None, [])
        if own.sources.keys() <= _OF_HOURS and ("days" in own or any(lines[1:] for lines in by_site.values())):
            _fold_hours(table, own, by_site)
        else:
            table.add_sheet(mapping, index)
            _add_lines(table, own, by_site, unknown * _has_loads(mapping, index))
        if _has_loads(mapping, index):
            idle.update(row for row in table.rows if row not in table.lines[index])
        elif unknown:
            table.note(
                f"In sheet {name} only, and left out: {listing([quoted(own.text(at, 'site')) for at in unknown])}."
            )
    table.refresh()
    return frozenset(idle)


def _has_loads(mapping: Mapping, index: int) -> bool:
    return any(is_amount(column.field or "") for column in mapping.sheets[index].columns)


def _fold_hours(table: Table, own: Table, by_site: dict[int | None, list[int]]) -> None:
    """Several rows of hours for one supplier become one cell."""

    def hours(line: int) -> str:
        spans = (
            "-".join(ends) if any(ends := (own.text(line, a), own.text(line, b))) else own.text(line, both)
            for a, b, both in HOURS
        )
        text = ", ".join(filter(None, spans))
        return f"{own.text(line, 'days')} {text}".strip() if text else ""

    first = next((own.sources[name][0] for names in HOURS for name in names if name in own), own.sources["site"][0])
    texts = {
        row: "; ".join(filter(None, map(hours, by_site.get(table.line(row, table.index), ())))) for row in table.rows
    }
    column = ColumnMapping(header=first.title, field="hours", unit=first.column.unit or "clock")
    table.sources.setdefault("hours", []).insert(0, Source(own.index, first.place, column, texts))
    table.lines[own.index] = {row: lines[0] for row, lines in by_site.items() if row is not None}


def _add_lines(table: Table, own: Table, by_site: dict[int | None, list[int]], unknown: list[int]) -> None:
    """A supplier's first line goes beside it. Further lines, and those for unknown suppliers, go below the list."""
    sites = table.lines.setdefault(table.index, {row: row for row in table.rows})
    lines, rows = dict[int, int](), {row: row for row in table.rows}
    number = max([len(table.grid.rows), *table.rows]) + 1
    for row in rows:
        for order, line in enumerate(by_site.get(sites.get(row, -1), ())):
            if order:
                table.rows.append(number := number + 1)
                for earlier in (earlier for earlier in table.lines.values() if row in earlier):
                    earlier[number] = earlier[row]
                for source in (one for sources in table.sources.values() for one in sources if one.own):
                    source.own[number] = source.own.get(row, "")  # type: ignore[index,union-attr]
            lines[number if order else row] = line
    table.lines[own.index], key, ids = lines, own.sources["site"][0], {}
    for line in unknown:
        table.rows.append(number := number + 1)
        lines[number], ids[number] = line, own.text(line, "site")
        cause = f"Sheet {quoted(table.grid.name)} has no supplier {quoted(ids[number])}."
        table.fault_in(number, key, cause, "Add it there, or correct this cell.")
    if ids:
        table.sources.setdefault("id", []).append(Source(own.index, key.place, key.column, ids))
