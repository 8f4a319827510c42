"""Whatever is done over many days, in whatever order, each step does what it said and can be undone and saved."""

import pytest

from tests.gui.desk import choose_file
from tests.gui.week.any_order import Dispatcher


@pytest.mark.parametrize("seed", [3, 11, 32])
def test_any_order_of_commands(window, dialogs, tmp_path, monkeypatch, seed):
    dispatcher = Dispatcher(window, dialogs, tmp_path, seed)
    choose_file(monkeypatch, dispatcher.path)
    for _ in range(60):
        try:
            dispatcher.act()
        except AssertionError as error:
            error.add_note("\n".join(dispatcher.steps))
            raise
    assert window.document.workspace.days
