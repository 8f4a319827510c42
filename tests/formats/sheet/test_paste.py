import pytest

from tdvrp.errors import InputError
from tdvrp.importing.paste import has_header, read_pasted_suppliers
from tdvrp.model import Problem
from tests.days import line_day
from tests.formats.sheet.books import ROWS, SUPPLIERS, as_text


def test_pasted_rows_keep_clear_of_the_days_ids_and_depot():
    suppliers, notes = read_pasted_suppliers(as_text(ROWS, "\t"), Problem(suppliers=SUPPLIERS[:1]))
    assert [supplier.id for supplier in suppliers] == ["001-2", "040", "A7"]
    assert suppliers[1:] == SUPPLIERS[1:]
    assert any("own depot" in note for note in notes)


def test_positions_may_come_later():
    (supplier,), _ = read_pasted_suppliers("Name\tWeight\nMill\t40\n", line_day())
    assert (supplier.id, supplier.name, supplier.weight, supplier.position) == ("1", "Mill", 40, None)


def test_degrees_do_not_go_on_a_flat_day():
    with pytest.raises(InputError, match="flat grid"):
        read_pasted_suppliers(as_text(ROWS, "\t"), line_day())


def test_a_header_is_told_from_data():
    assert has_header(as_text(ROWS, "\t"))
    assert not has_header(as_text(ROWS[1:], "\t"))
