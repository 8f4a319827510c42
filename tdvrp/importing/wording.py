"""A mapping in words, for the command line and the window."""

from __future__ import annotations

from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import column_letter
from tdvrp.formats.weekdays import WEEKDAYS
from tdvrp.importing.columns import ROLES, field_of, label_of, units_of
from tdvrp.importing.findings import listing
from tdvrp.importing.mapping import ColumnMapping, Mapping
from tdvrp.importing.options import CHOICES


def meaning_of(role: str, column: ColumnMapping) -> str:
    field = field_of(role, column.field or "")
    return label_of(field) if field else ROLES["nothing"]


def details_of(role: str, column: ColumnMapping) -> str:
    field = field_of(role, column.field or "")
    details = [
        units_of(field)[column.unit][1] if field and column.unit else "",
        CHOICES["decimal"].get(column.decimal, ""),
        CHOICES["date_order"].get(column.date_order, ""),
        f"on {listing([WEEKDAYS[day][:3] for day in sorted(column.days)])}" if column.days else "",
        listing([f"{word} = {meaning}" for word, meaning in column.words.items() if meaning not in ("", word)], 4),
    ]
    return ", ".join(filter(None, details))


def describe_mapping(mapping: Mapping) -> list[str]:
    """A line for each sheet that is read, with what each column that is read stands for. Ours need none."""
    lines = []
    for sheet in (sheet for sheet in mapping.sheets if sheet.role not in (None, "nothing")):
        role, parts = sheet.role or "", []
        for place, column in enumerate(sheet.columns):
            if column.field:
                details = details_of(role, column)
                title = quoted(column.header) if column.header else column_letter(place)
                meaning = title if column.header == column.field else f"{title} is {column.field}"
                parts.append(f"{meaning} ({details})" if details else meaning)
        parts += [f"{name} is {quoted(text)} where no cell says" for name, text in sheet.constants.items()]
        where = f", sheet {quoted(sheet.name)}" if sheet.name else ""
        if not mapping.is_ours:
            lines.append(f"{ROLES[role]}{where}{': ' * bool(parts)}{'; '.join(parts)}.")
    return lines
