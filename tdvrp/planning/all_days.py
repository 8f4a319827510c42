"""The register as one problem, so that what changes a day's roads, traffic or vans can change them for all days."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tdvrp.model import Problem, Supplier
from tdvrp.register import Workspace
from tdvrp.register.building import base_of
from tdvrp.register.sites import Site


def all_days_of(workspace: Workspace) -> Problem:
    """Every site, without its goods, and every vehicle, without its driver."""
    register = workspace.register
    fleet = tuple(vehicle.type for vehicle in register.vehicles)
    return replace(register.base.problem, suppliers=tuple(map(_with_hours, register.sites)), fleet=fleet)


def with_all_days(workspace: Workspace, change: Callable[[Problem], Problem]) -> Workspace:
    """`change` may move the suppliers, and alter all else, but must keep the rows of both suppliers and fleet."""
    register, before = workspace.register, all_days_of(workspace)
    if (after := change(before)) == before:
        return workspace
    sites = (
        replace(site, details=replace(site.details, position=supplier.position))
        for site, supplier in zip(register.sites, after.suppliers, strict=True)
    )
    vehicles = (replace(vehicle, type=row) for vehicle, row in zip(register.vehicles, after.fleet, strict=True))
    base = base_of(replace(register.base, problem=after))
    return workspace.with_register(replace(register, base=base, sites=tuple(sites), vehicles=tuple(vehicles)))


def _with_hours(site: Site) -> Supplier:
    return replace(site.details, windows=next(iter(site.hours.values())))
