"""Splits orders that are too large for any van. The parts are orders of the same site, so each gets a call."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from tdvrp.model import Problem, Project, Supplier
from tdvrp.model.edits import fit_to
from tdvrp.model.splitting import split_loads
from tdvrp.planning.absorbing import require_open, with_project
from tdvrp.register import Day, Goods, Order, Register, StandingOrder, Workspace, changes


def with_loads_split(workspace: Workspace, day: Day, ids: Collection[str]) -> Workspace:
    """A standing order is split for every day. An amount that was given for one date is split for that date."""
    require_open(day)
    if day.has_begun:
        return with_project(workspace, day, _with_parts_as_new_orders(day.project, ids))
    register, problem = workspace.register, day.project.problem
    for stop in ids:
        for order in day.calls[stop].orders:
            register = _with_order_split(register, day, order, _parts(problem, problem.supplier(stop), order.goods))
    return workspace.with_register(register)


def _parts(problem: Problem, supplier: Supplier, goods: Goods) -> list[Goods]:
    alone = replace(problem, suppliers=(replace(supplier, **goods.values),))
    return [Goods.of(part) for part in split_loads(alone, [supplier.id]).suppliers]


def _with_order_split(register: Register, day: Day, order: Order, parts: list[Goods]) -> Register:
    first, *others = parts
    is_open = any(one.id == order.id for one in register.orders)
    if is_open:
        register = replace(register, orders=changes.updated(register.orders, [replace(order, goods=first)]))
    else:
        [standing] = (one for one in register.standing_at(order.site) if one.id == order.standing)
        if day.date not in standing.on_dates:
            return _with_standing(register, standing, _standing_parts(standing, parts))
        register = _with_standing(
            register, standing, [replace(standing, on_dates={**standing.on_dates, day.date: first})]
        )
    for goods in others:
        register, order_id = register.new_id("o")
        register = replace(register, orders=(*register.orders, replace(order, id=order_id, goods=goods, standing="")))
    return register


def _standing_parts(order: StandingOrder, parts: list[Goods]) -> list[StandingOrder]:
    """What was given for other dates is dealt to the parts."""
    shares = {date: goods.shared_among(parts) for date, goods in order.on_dates.items()}
    return [
        replace(order, id="" if at else order.id, goods=goods, on_dates={date: own[at] for date, own in shares.items()})
        for at, goods in enumerate(parts)
    ]


def _with_standing(register: Register, old: StandingOrder, new: list[StandingOrder]) -> Register:
    orders = [one for order in register.standing_at(old.site) for one in (new if order is old else [order])]
    return changes.with_site(register, register.site(old.site), orders)


def _with_parts_as_new_orders(project: Project, ids: Collection[str]) -> Project:
    """They keep their supplier's name, by which the register knows their site."""
    problem, state = project.problem, project.problem.under_way
    suppliers, name = [], ""
    for part in split_loads(problem, ids).suppliers:
        name = problem.supplier(part.id).name if part.id in problem.numbers else name
        suppliers.append(replace(part, name=name))
    further = [part.id for part in suppliers if part.id not in problem.numbers]
    problem = replace(
        problem,
        suppliers=tuple(suppliers),
        under_way=state and replace(state, new_orders=(*state.new_orders, *further)),
    )
    return replace(project, problem=problem, plan=project.plan and fit_to(project.plan, problem))
