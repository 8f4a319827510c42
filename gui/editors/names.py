"""Typed names of vans, drivers and depots, checked against the day."""

from __future__ import annotations

from collections.abc import Container

from gui.editors import typed
from tdvrp.errors import bad_input
from tdvrp.model import Plan, Problem

_MOST_NAMES_TOLD = 6


def read_vans(text: str, problem: Problem, plan: Plan | None) -> list[str]:
    """Each is a van, a type or a driver."""

    def is_known(name: str) -> bool:
        last = name.rpartition(" ")[2]
        number = int(last) if last.isascii() and last.isdigit() and len(last) < 9 and int(last) else 1
        drivers = {route.driver.casefold() for route in plan.routes if route.driver} if plan else set()
        vans = (van.answers_to(name, min(number, van.count or number)) for van in problem.fleet)
        return name.casefold() in drivers or any(vans)

    names = typed.split_names(text, is_known)
    if unknown := next((name for name in names if not is_known(name)), None):
        known = [van.driver or van.label(1) for van in problem.fleet[:_MOST_NAMES_TOLD]]
        raise bad_input(f'The fleet has no van or driver "{unknown}".', f"Type one such as {', '.join(known)}.")
    return names


def read_van(text: str, problem: Problem, plan: Plan | None) -> str:
    if len(names := read_vans(text, problem, plan)) > 1:
        raise bad_input("There is room for one van here.", "Give one name.")
    return "".join(names)


def depots_text(ids: Container[str], problem: Problem) -> str:
    return ", ".join(depot.label for depot in problem.depots if depot.id in ids)


def read_depots(text: str, problem: Problem) -> frozenset[str]:
    """The ids of depots that are given by name or by id."""
    if text.lower() == "any":
        return frozenset()
    depots = [depot for depot in problem.depots if not depot.is_home]
    ids = {name.casefold(): depot.id for depot in depots for name in (depot.id, depot.label)}
    names = typed.split_names(text, lambda name: name.casefold() in ids)
    if unknown := next((name for name in names if name.casefold() not in ids), None):
        raise bad_input(f'There is no depot "{unknown}".', f"Choose from {', '.join(one.label for one in depots)}.")
    return frozenset(ids[name.casefold()] for name in names)
