"""Units that loads are counted in, such as pallets: which to offer, and asking for another."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from gui.widgets import messages
from tdvrp.model import Problem
from tdvrp.model.loads import COMMON_UNITS, MEASURED_UNITS, MOST_UNITS

MOST_NAMED_UNITS = MOST_UNITS - len(MEASURED_UNITS)


def offered_units(problem: Problem, shown: Sequence[str], *, suggest: bool) -> list[str]:
    """Those on show keep their order. The day's own always have room."""
    own = problem.units[len(MEASURED_UNITS) :]
    units = list(dict.fromkeys([*shown, *own, *COMMON_UNITS * suggest]))
    spare = [unit for unit in units if unit not in own][: MOST_NAMED_UNITS - len(own)]
    return [unit for unit in units if unit in own or unit in spare]


def ask_for_unit(parent: QWidget, problem: Problem) -> str | None:
    answer = messages.ask_for_text(parent, "Another unit", "What are loads counted in? For example, crates.", "")
    unit = " ".join((answer or "").lower().split())
    if unit in MEASURED_UNITS:
        refusal = f"Every load already has a {unit}. Give the unit another name."
    elif unit and unit not in problem.units and len(problem.units) == MOST_UNITS:
        refusal = f"A day can count {MOST_NAMED_UNITS} units besides weight and volume. Clear one of them first."
    else:
        return unit or None
    messages.show_error(parent, "Cannot add the unit", refusal)
    return None
