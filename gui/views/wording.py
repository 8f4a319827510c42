"""The names of `gui.planning.wording` that other packages still import from here."""

from gui.planning.wording import route_title, totals

__all__ = ["route_title", "totals"]
