"""The public surface is what was released, and these additions. Add to the lists; never take from them."""

import dataclasses
import inspect
from typing import get_args

import pytest
import typer

import tdvrp
from tdvrp.analysis.compare import Comparison, DrivenPlan
from tdvrp.analysis.learn import LearntCurve, LearntTraffic
from tdvrp.analysis.risk import Risk
from tdvrp.cli.app import app
from tdvrp.display.region import Region, set_region
from tdvrp.planning.open_orders import OpenOrder
from tdvrp.schedule import results
from tests import released_surface as released
from tests.days import line_day, plan_of, with_van

ADDED_PARAMETERS = {
    "read": "round='none' types=None goods=None visits=None orders=None repeated_loads=None volume_unit=None "
    "service_minutes=None split_loads=False ignore_rest=False roads_columns=None",
    "learn_traffic": "columns=None",
    "record": "problem plan now *events",
    "replan": "problem plan * time_limit=None generations=None seed=0 threads=None should_stop=None call_back=False",
    "next_day": "problem plan date=None",
    "read_workspace": "path first=None **options",
    "plan_week": "workspace first=None * days=7 time_limit=None generations=None seed=0 threads=None should_stop=None",
    "day_of": "workspace date=None",
    "with_day": "workspace problem plan",
    "close_day": "workspace date actuals=()",
    "open_orders": "workspace",
    "write_week": "path workspace first=None * days=7",
}
ADDED_FIELDS = {
    "Break": "after",
    "Depot": "is_home",
    "Problem": "other_depots balance late_price loyalty under_way",
    "Roads": "other_tables",
    "Route": "unloads",
    "Schedule": "shortfall",
    "Supplier": "deliver counts deliver_counts due_at_depot ready_at_depot setup grace only_vehicles usual_vehicle "
    "days fault usual_grace email",
    "Unload": "after depot",
    "VehicleType": "max_counts driver available trips unload_time start end unload_at max_stops max_distance profile",
    "BackInService": "vehicle",
    "Cancelled": "supplier",
    "Collected": "supplier at load",
    "Delayed": "vehicle minutes",
    "Failed": "supplier retry_from",
    "NewOrder": "supplier",
    "OutOfService": "vehicle",
    "SlowerTraffic": "extra",
    "Actual": "id status reason load counts arrive leave",
}
OPAQUE = ["Workspace"]
ADDED_RESULTS = {
    "open order": "site name load counts deliver deliver_counts since setback reason on_van due",
    "schedule": "warnings shortfall",
    "route": "label driver trips grace peak_load activities",
    "activity": "kind id place arrive start leave load taken_on put_down trip late grace is_past",
    "unassigned": "kind",
    "risk": "route_chance at_risk tight_stops",
}
RESULT_CLASSES = {
    "open order": OpenOrder,
    "schedule": results.Schedule,
    "route": results.RouteSchedule,
    "activity": results.Activity,
    "stop": results.Stop,
    "rest": results.Rest,
    "unassigned": results.Unassigned,
    "violation": results.Violation,
    "comparison": Comparison,
    "compared plan": DrivenPlan,
    "risk": Risk,
    "learnt traffic": LearntTraffic,
    "learnt curve": LearntCurve,
}

READING = (
    "--type --goods --visits --orders --repeated-loads --volume-unit --service-minutes --split-loads --ignore-rest"
)
PLANNING = f"--trips --unload-minutes --balance --round --roads-column {READING}"
ADDED_FLAGS = {
    "solve": f"{PLANNING} --like",
    "check": f"{READING} --roads --road-vehicle --roads-column",
    "compare": PLANNING,
    "learn-traffic": "--column",
    "replan": "file --now --add --out-of-service --roads --output -o --time-limit --generations --stagnation --target "
    "--seed --threads --algorithm --call-back --date",
    "close": "file --date --actuals",
}
ADDED_FLAGS["week"] = f"{released.COMMANDS['solve']} {PLANNING} --from --days"


def merged(old, added):
    """Additions come last, so that what was given by position still means the same."""
    return {name: f"{old.get(name, '')} {added.get(name, '')}".split() for name in old | added}


FUNCTIONS = merged(released.FUNCTIONS, ADDED_PARAMETERS)
CLASSES = merged(released.CLASSES, ADDED_FIELDS)
RESULTS = merged(released.RESULTS, ADDED_RESULTS)


def fields_of(kind):
    return list(getattr(kind, "_fields", None) or [field.name for field in dataclasses.fields(kind)])


def test_the_public_names():
    assert sorted(tdvrp.__all__) == sorted([*FUNCTIONS, *CLASSES, *OPAQUE, *released.ERRORS])
    assert all(issubclass(getattr(tdvrp, name), tdvrp.PlannerError) for name in released.ERRORS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_signature(name):
    parameters = inspect.signature(getattr(tdvrp, name)).parameters.values()
    untyped = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])
    assert str(untyped)[1:-1].split(", ") == FUNCTIONS[name]


@pytest.mark.parametrize("name", CLASSES)
def test_the_fields_of_a_class(name):
    assert fields_of(getattr(tdvrp, name)) == CLASSES[name]


@pytest.mark.parametrize("name", sorted(released.CLASSES.keys() & ADDED_FIELDS.keys()))
def test_a_field_added_to_a_released_class_may_be_left_out(name):
    parameters = inspect.signature(getattr(tdvrp, name)).parameters
    assert all(parameters[field].default is not inspect.Parameter.empty for field in ADDED_FIELDS[name].split())


@pytest.mark.parametrize("name", RESULTS)
def test_the_documented_fields_of_a_result(name):
    kind = RESULT_CLASSES[name]
    assert set(RESULTS[name]) <= {*fields_of(kind), *dir(kind)}


@pytest.mark.parametrize("name", OPAQUE)
def test_an_opaque_class_shows_nothing(name):
    assert [one for one in dir(getattr(tdvrp, name)) if not one.startswith("_")] == []


def test_the_names_of_rules_and_activities():
    assert set(released.RULES) <= set(get_args(results.Rule))
    assert get_args(tdvrp.model.ActivityKind) == ("start", "stop", "unload", "break", "end")


def test_released_results_keep_their_shape():
    [route] = tdvrp.evaluate(line_day(), plan_of("AB")).routes
    assert (route.load, route.stops[0].load, route.rest) == ((200, 0), (100, 0), None)


def test_texts_do_not_follow_a_windows_regional_format():
    set_region(Region(decimal_mark=",", group_mark="."))
    [violation] = tdvrp.evaluate(with_van(line_day(), capacity=[99.5]), plan_of("A")).violations
    assert "99.5 kg" in violation.message


def test_every_command_and_flag():
    commands = typer.main.get_command(app).commands
    found = {name: {flag for option in command.params for flag in option.opts} for name, command in commands.items()}
    assert found == {name: set(flags) for name, flags in merged(released.COMMANDS, ADDED_FLAGS).items()}
    assert [option.opts for option in typer.main.get_command(app).params] == [["--version"], ["--self-test"]]
