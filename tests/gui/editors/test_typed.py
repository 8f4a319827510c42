import pytest
from hypothesis import given
from hypothesis import strategies as st

from gui.editors import typed
from gui.editors.clipboard import block_text, read_block
from tdvrp.display.units import Units
from tdvrp.model import Window


@given(st.integers(0, 2000), st.integers(1, 870), st.booleans())
def test_hours_read_back_as_shown(opens, length, real):
    windows = (Window(opens, opens + length),)
    assert typed.read_windows(typed.windows_text(windows, Units(real)), Units(real)) == windows


@given(st.lists(st.lists(st.text("a'=+-1\"\t\n,", max_size=5).map(str.strip), min_size=1, max_size=3), min_size=1))
def test_a_copied_block_pastes_back(block):
    assert read_block(block_text(block)) == block


def test_blocks_as_excel_writes_them():
    text = '"Big" Mill\t"Gate 2\nsay ""hello"""\r\n\t8-12, 14-17\r\n'
    assert read_block(text) == [['"Big" Mill', 'Gate 2\nsay "hello"'], ["", "8-12, 14-17"]]


def test_copied_text_cannot_run_as_a_formula():
    assert block_text([["=1+1", "+351 22", "-8.6", "@x"]]) == "'=1+1\t'+351 22\t-8.6\t'@x\n"


@pytest.mark.parametrize("text", ["41.15, -8.61", "41.15,-8.61", "41,15; -8,61", "41,15 -8,61", "(41.150, -8.610)"])
def test_positions(text):
    assert typed.read_position(text, geographic=True) == (-8.61, 41.15)
