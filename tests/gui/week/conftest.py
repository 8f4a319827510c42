import pytest

from tests.gui.week.driving import show
from tests.planning.firm import MON, firm, planned


@pytest.fixture(autouse=True)
def today(monkeypatch):
    monkeypatch.setattr("gui.week.actions._today", lambda: MON)


@pytest.fixture
def monday(window):
    """Van 1 has A and B, and Van 2 has C."""
    show(window, planned(firm(), MON, "AB", "C"))
    return window
