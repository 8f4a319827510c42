"""What is listed here must work for ever. Add to these lists; never take from them."""

import dataclasses
import inspect

import pytest
import typer

import tdvrp
from tdvrp.cli.app import app

LIMITS = "time_limit=None generations=None"
FUNCTIONS = {
    "read": "path * traffic=None roads=None depot=None depot_row=None sheet=None encoding=None header_row=None "
    "columns=None time_unit=None service_unit=None weight_unit=None decimal=None coordinates=None date=None",
    "read_plan": "path problem",
    "solve": f"problem * {LIMITS} stagnation=None target=None seed=0 threads=None algorithm='memetic' start=None "
    "on_progress=None should_stop=None",
    "evaluate": "problem plan",
    "write": "path problem plan=None",
    "compare": f"problem * {LIMITS} seed=0 threads=None should_stop=None",
    "simulate": "problem plan * driving=0.2 loading=0.25 whole_day=0.1 days=1000 seed=0",
    "learn_traffic": "path * problem=None",
}
CLASSES = {
    "Break": "length window",
    "Depot": "id name position hours address",
    "Fault": "cause remedy sheet row column",
    "Plan": "routes",
    "Point": "x y",
    "Problem": "name date depot suppliers fleet traffic roads objective geographic real_units finish_by_closing safety",
    "Progress": "plan seconds fraction generation",
    "Roads": "detour speed table",
    "Route": "vehicle_type number stops locked pinned driver departure",
    "Schedule": "routes unassigned value",
    "SpeedCurve": "changes factors",
    "Supplier": "id name position load windows service needs priority skipped address contact phone notes",
    "Traffic": "name curves zones",
    "VehicleType": "name count capacity shift longest_shift driver_break fixed_cost distance_cost hourly_cost "
    "speed_factor features",
    "Window": "opens closes",
    "Zone": "name outline curve",
}
ERRORS = ["CancelledError", "InputError", "OutputError", "PlannerError"]

READING = (
    "--depot --depot-row --sheet --encoding --header-row --column --time-unit --service-unit --weight-unit --decimal "
    "--coordinates --date"
)
PLANNING = (
    "--time-limit --generations --stagnation --target --seed --threads --algorithm --objective --traffic --roads "
    f"--road-vehicle --capacity --vehicles --safety --detour --speed {READING}"
)
COMMANDS = {
    "solve": f"file {PLANNING} --output -o",
    "check": f"file {READING} --json",
    "compare": f"file {PLANNING} --driving-spread --loading-spread --whole-day-spread --json",
    "learn-traffic": "trips --suppliers --roads --speed --save --output -o --weekends --json",
    "gui": "file",
}


def test_the_public_names():
    assert sorted(tdvrp.__all__) == sorted([*FUNCTIONS, *CLASSES, *ERRORS])
    assert all(issubclass(getattr(tdvrp, name), tdvrp.PlannerError) for name in ERRORS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_signature(name):
    parameters = inspect.signature(getattr(tdvrp, name)).parameters.values()
    untyped = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])
    assert str(untyped).strip("()").split(", ") == FUNCTIONS[name].split()


@pytest.mark.parametrize("name", CLASSES)
def test_the_fields_of_a_class(name):
    kind = getattr(tdvrp, name)
    fields = getattr(kind, "_fields", None) or [field.name for field in dataclasses.fields(kind)]
    assert list(fields) == CLASSES[name].split()


def test_every_command_and_flag():
    commands = typer.main.get_command(app).commands
    found = {name: {flag for option in command.params for flag in option.opts} for name, command in commands.items()}
    assert found == {name: set(flags.split()) for name, flags in COMMANDS.items()}
    assert [option.opts for option in typer.main.get_command(app).params] == [["--version"], ["--self-test"]]
