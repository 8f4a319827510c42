"""A register's usual fleet, depot and traffic, and the register that remembers those of earlier days."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from tdvrp.model import Problem, Project, Traffic, VehicleType
from tdvrp.register.building import Business, with_crew
from tdvrp.register.crew import van_id
from tdvrp.register.register import Register

Part = Literal["fleet", "traffic", "depot"]
PARTS: tuple[Part, ...] = ("fleet", "traffic", "depot")
# Unlike free flow, which a user may have chosen.
_NO_TRAFFIC = Traffic(name="")
NOTHING = Register(base=Project(problem=Problem(traffic=_NO_TRAFFIC)))
# The last depot need not be the fleet's, so the fleet's depots and homes are kept beside it, under marked ids.
_FLEETS = "fleet/"


def usual_fleet(register: Register) -> tuple[VehicleType, ...]:
    """Each van with its usual driver, whoever is away."""
    names = {driver.vehicle: driver.name for driver in reversed(register.drivers)}
    return tuple(
        replace(van.type, driver=names.get(van_id(van.id, 1), "")) if van.type.count in (0, 1) else van.type
        for van in register.vehicles
    )


def part_of(remembered: Register, part: Part) -> Problem | None:
    """A day without suppliers, of which only this part counts."""
    base = remembered.base.problem
    if part == "fleet" and remembered.vehicles:
        depot, *others = (replace(one, id=one.id.removeprefix(_FLEETS)) for one in base.other_depots)
        return replace(base, depot=depot, other_depots=tuple(others), fleet=usual_fleet(remembered))
    is_known = {"fleet": False, "traffic": base.traffic != _NO_TRAFFIC, "depot": base.depot.position is not None}
    return base if is_known[part] else None


def with_part(remembered: Register, part: Part, problem: Problem) -> Register:
    if not problem.real_units or (part == "depot" and problem.depot.position is None):
        return remembered
    base = remembered.base.problem
    if base.geographic != problem.geographic:
        # Degrees and kilometres do not mix.
        unplaced = tuple(replace(one, position=None) for one in base.other_depots)
        base = Problem(geographic=problem.geographic, traffic=replace(base.traffic, zones=()), other_depots=unplaced)
    if part == "fleet":
        remembered = with_crew(NOTHING, Project(problem=problem), Business(entries=()))
        base = replace(base, other_depots=tuple(replace(one, id=_FLEETS + one.id) for one in problem.depots))
    else:
        base = replace(base, **{part: getattr(problem, part)})
    return replace(remembered, base=Project(problem=base))
