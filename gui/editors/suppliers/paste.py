"""Copying from the supplier table, and pasting into it."""

from __future__ import annotations

from dataclasses import replace

from gui.editors.clipboard import block_text, read_block
from gui.editors.suppliers.table import SupplierTable
from tdvrp.display.units import plural
from tdvrp.errors import bad_input
from tdvrp.model import Supplier


def copied_text(table: SupplierTable) -> str:
    cells, model = table.selected_cells(), table.rows
    columns = [model.columns[place] for place in sorted(set().union(*cells.values()))]
    return block_text([model.text_of(model.supplier_at(row), column) for column in columns] for row in cells)


def paste(table: SupplierTable, text: str, *, as_new_rows: bool = False) -> tuple[list[Supplier], list[str]]:
    """Gives the suppliers that were added, and what the user should know."""
    # The sheet reader is slow to import, and the window must show first.
    from tdvrp.importing.paste import has_header, read_pasted_suppliers

    block = read_block(text)
    if not any(map(any, block)):
        raise bad_input("The clipboard holds no cells.", "Copy some in your spreadsheet first.")
    if has_header(text):
        problem = table.document.problem
        suppliers, notes = read_pasted_suppliers(text, problem)
        table.document.edit_problem("paste suppliers", replace(problem, suppliers=(*problem.suppliers, *suppliers)))
        return table.rows.added_since(problem), list(notes)
    model, cells = table.rows, {} if as_new_rows else table.selected_cells()
    columns = model.columns[min(map(min, cells.values()), default=0) :]
    keys, title = [column.key for column in columns], columns[0].title.lower()
    if len(block) > 1 and len(block[0]) == 1 and block[0][0].lower() in (title, title.split(",")[0], keys[0]):
        # One column copied with its heading would put every value a row too low.
        del block[0]
    if (widest := max((place + 1 for row in block for place, cell in enumerate(row) if cell), default=0)) > len(keys):
        raise bad_input(
            f"The copied block has {widest} columns, and the table has room for {len(keys)}.",
            "Copy the headings too, so that each column finds its place.",
        )
    lines = [dict(zip(keys, row, strict=False)) for row in block]
    top = min(cells, default=model.rowCount())
    rows = list(range(top, model.rowCount()))[: len(lines)]
    if len(cells) > 1 and len(lines) in (1, len(cells)):
        # One copied row fills every selected row, and rows picked apart take a line each.
        rows, lines = list(cells), lines * (len(cells) // len(lines))
    onto = {model.supplier_at(row).id: line for row, line in zip(rows, lines, strict=False)}
    new_rows = [line for line in lines[len(rows) :] if any(line.values())]
    added = model.write("paste suppliers" if new_rows else "paste cells", onto, new_rows)
    unread = sum(1 for supplier in added if supplier.id in model.bad_cells)
    return added, [f"{plural(unread, 'row')} with bad cells will be skipped until you untick Skip."] if unread else []
