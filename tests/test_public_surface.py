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
    "read": "date_order=None negative_loads=None repeated_ids=None roles=None fleet=() mapping=None save_mapping=None",
    "replan": "call_back=False",
    "read_workspace": "path first=None **options",
    "plan_week": "workspace first=None * days=7 time_limit=None generations=None seed=0 threads=None should_stop=None",
    "day_of": "workspace date=None",
    "with_day": "workspace problem plan",
    "close_day": "workspace date actuals=()",
    "open_orders": "workspace",
    "write_week": "path workspace first=None * days=7",
}
ADDED_FIELDS = {
    "Supplier": "usual_grace email",
    "Actual": "id status reason load counts arrive leave",
}
OPAQUE = ["Workspace"]
ADDED_RESULTS = {
    "open order": "site name load counts deliver deliver_counts since setback reason on_van due",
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

MAPPING_FLAGS = "--date-order --negative-loads --repeated-ids --role --fleet --mapping --save-mapping"
ADDED_FLAGS = {
    **dict.fromkeys(("solve", "check", "compare"), MAPPING_FLAGS),
    "replan": "--call-back --date",
    "close": "file --date --actuals",
    "week": f"{released.COMMANDS['solve']} {released.SECOND_PLANNING} {MAPPING_FLAGS} --from --days",
}

FUNCTIONS = released.merged(released.FUNCTIONS, released.SECOND_PARAMETERS, ADDED_PARAMETERS)
CLASSES = released.merged(released.CLASSES, released.SECOND_FIELDS, ADDED_FIELDS)
RESULTS = released.merged(released.RESULTS, released.SECOND_RESULTS, ADDED_RESULTS)
COMMANDS = released.merged(released.COMMANDS, released.SECOND_FLAGS, ADDED_FLAGS)
# Each class has the fields that it was first released with, and then these.
LATER_FIELDS = released.merged(
    {name: fields for name, fields in released.SECOND_FIELDS.items() if name in released.CLASSES},
    {name: fields for name, fields in ADDED_FIELDS.items() if name in released.CLASSES | released.SECOND_FIELDS},
)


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


@pytest.mark.parametrize("name", LATER_FIELDS)
def test_a_field_added_to_a_released_class_may_be_left_out(name):
    parameters = inspect.signature(getattr(tdvrp, name)).parameters
    assert all(parameters[field].default is not inspect.Parameter.empty for field in LATER_FIELDS[name])


@pytest.mark.parametrize("name", RESULTS)
def test_the_documented_fields_of_a_result(name):
    kind = RESULT_CLASSES[name]
    assert set(RESULTS[name]) <= {*fields_of(kind), *dir(kind)}


@pytest.mark.parametrize("name", OPAQUE)
def test_an_opaque_class_shows_nothing(name):
    assert [one for one in dir(getattr(tdvrp, name)) if not one.startswith("_")] == []


def test_the_names_of_rules_and_activities():
    assert set(released.RULES) <= set(get_args(results.Rule))
    assert get_args(tdvrp.model.ActivityKind) == released.ACTIVITIES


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
    assert found == {name: set(flags) for name, flags in COMMANDS.items()}
    assert [option.opts for option in typer.main.get_command(app).params] == [["--version"], ["--self-test"]]
