"""`tdvrp compare`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tdvrp.analysis import tables
from tdvrp.cli.check import AsJson
from tdvrp.cli.day import DayFlags, FileArgument, ReadingFlags, SearchFlags
from tdvrp.cli.flags import Flags
from tdvrp.cli.opening import load_day
from tdvrp.cli.terminal import say, say_json, table, warn
from tdvrp.cli.watching import compile_kernels, watching
from tdvrp.display.units import Units
from tdvrp.model import Problem, Project, Uncertainty
from tdvrp.schedule import Schedule

if TYPE_CHECKING:
    from tdvrp.analysis.compare import Comparison, DrivenPlan
    from tdvrp.analysis.margin import MarginTrial
    from tdvrp.analysis.risk import Risk

_RISKIEST_STOPS = 5


def _spread(subject: str, default: float) -> Any:
    text = f"How much {subject} typically varies. Default: {default:g}."
    return typer.Option(help=text, metavar="SHARE", rich_help_panel="Risk", show_default=False)


@dataclass(frozen=True, kw_only=True)
class Spreads:
    """The flags that say how days vary. None leaves a project's saved assumption, or the default."""

    driving_spread: Annotated[float | None, _spread("each drive", Uncertainty.driving)] = None
    loading_spread: Annotated[float | None, _spread("each loading", Uncertainty.loading)] = None
    whole_day_spread: Annotated[float | None, _spread("a whole day's driving", Uncertainty.whole_day)] = None

    def applied_to(self, saved: Uncertainty) -> Uncertainty:
        given = {name.removesuffix("_spread"): value for name, value in vars(self).items() if value is not None}
        return replace(saved, **given)


def compare(
    file: FileArgument,
    search: SearchFlags,
    day: DayFlags,
    spreads: Annotated[Spreads, Flags(Spreads)],
    reading: ReadingFlags,
    as_json: AsJson = False,
) -> None:
    """Show what ignoring traffic costs, the risk of running late, and the price of --safety."""
    from tdvrp.analysis.margin import describe_price, judge
    from tdvrp.analysis.risk import simulate

    project = load_day(file, reading, day, search)
    project = replace(project, uncertainty=spreads.applied_to(project.uncertainty))
    if project.search.target is not None:
        warn("Note: the target is not used, so that every plan gets the same search.")
    comparison, plain = _search(project)
    problem, ours = project.problem, comparison.with_traffic
    risk = simulate(problem, ours.plan, project.uncertainty)
    if as_json:
        document: dict[str, object] = {name: _record(getattr(comparison, name)) for name in tables.PLAN_TITLES}
        document["risk"] = _risk_record(risk, ours.schedule)
        if plain:
            document["without_safety"] = {**_totals(plain.schedule), "expected_late_stops": plain.expected_late_stops}
        say_json(document)
        return
    figures = tables.comparison_figures(comparison, Units.of(problem))
    rows = [("Planned", *tables.PLAN_TITLES.values()), *((title, *values) for title, values in figures.items())]
    blocks = [table(rows), tables.describe_comparison(comparison), *_describe_risk(problem, ours.schedule, risk)]
    if plain:
        blocks.append(describe_price(judge(problem, ours.plan, project.uncertainty), plain))
    say("\n\n".join(blocks))


def _search(project: Project) -> tuple[Comparison, MarginTrial | None]:
    """Also plans the day without its safety margin, if it has one."""
    from tdvrp.analysis import compare as comparing
    from tdvrp.analysis.margin import try_margins

    kept = project.plan if project.problem.under_way else None
    with watching() as watcher:
        if project.search.algorithm != "exact":
            compile_kernels(watcher)

        def job(text: str) -> dict[str, Any]:
            return {"on_progress": lambda share: watcher.show(text, share), "should_stop": watcher.should_stop}

        comparison = comparing.compare(
            project.problem, settings=project.search, keeping=kept, **job("Planning the day three ways")
        )
        if not project.problem.safety:
            return comparison, None
        (plain,) = try_margins(
            project.problem,
            project.search,
            project.uncertainty,
            [0.0],
            start=kept,
            **job("Planning without the safety margin"),
        )
        return comparison, plain


def _describe_risk(problem: Problem, schedule: Schedule, risk: Risk) -> list[str]:
    units = Units.of(problem)
    if not risk.late_chance:
        return []
    blocks = [
        f"The plan made with traffic, on days that vary\n{risk.assumptions}\n{tables.describe_risk(risk, units)}",
        table([tables.ROUTE_RISK_HEADINGS, *tables.route_risk_rows(risk, schedule, units).values()]),
    ]
    riskiest = sorted(risk.late_chance.items(), key=lambda entry: -entry[1])[:_RISKIEST_STOPS]
    rows = [(problem.supplier(stop).label, f"{chance:.0%}") for stop, chance in riskiest if chance >= 0.01]
    return [*blocks, table([("Most often late", "Chance"), *rows])] if rows else blocks


def _totals(schedule: Schedule) -> dict[str, float]:
    figures = {name: getattr(schedule, name) for name in ("vehicles", "distance", "duration", "cost")}
    return {**figures, "unassigned": len(schedule.unassigned)}


def _record(plan: DrivenPlan) -> dict[str, float]:
    troubles = {
        name: getattr(plan, name) for name in ("missed_windows", "minutes_late", "broken_shifts", "missed_cut_offs")
    }
    return {**troubles, **_totals(plan.schedule)}


def _risk_record(risk: Risk, schedule: Schedule) -> dict[str, object]:
    routes = [
        {
            "vehicle": route.label,
            "depart": route.depart,
            "latest_safe_departure": latest,
            "late_chance": chance,
            "stops": [{"id": stop.id, "late_chance": risk.late_chance[stop.id]} for stop in route.stops],
        }
        for route, latest, chance in zip(schedule.routes, risk.latest_safe_departure, risk.route_chance, strict=True)
        if route.stops
    ]
    figures = {name: getattr(risk, name) for name in ("expected_late_stops", "expected_minutes_late", "assumptions")}
    return {**figures, "routes": routes}
