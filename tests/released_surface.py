"""The public surface of the released commits, which must work for ever. What is listed here never changes."""

# The first release, cf3e70a.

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

# What the documentation promised of results.
RESULTS = {
    "schedule": "vehicles distance duration cost value routes unassigned violations",
    "route": "depart back distance duration load rest stops",
    "stop": "id supplier arrive start leave late load",
    "rest": "stop_index before_loading start end",
    "unassigned": "id reason remedy impossible",
    "violation": "rule amount message supplier_id",
    "comparison": "with_traffic average_speed free_flow",
    "compared plan": "plan schedule missed_windows minutes_late",
    "risk": "late_chance expected_late_stops latest_safe_departure",
    "learnt traffic": "weekdays weekends",
    "learnt curve": "traffic periods error",
}
RULES = ["late", "weight", "volume", "feature", "shift", "longest shift", "break", "no road", "fleet"]

# What the second release, 03d262c, added.
SECOND_PARAMETERS = {
    "read": "round='none' types=None goods=None visits=None orders=None repeated_loads=None volume_unit=None "
    "service_minutes=None split_loads=False ignore_rest=False roads_columns=None",
    "learn_traffic": "columns=None",
    "record": "problem plan now *events",
    "replan": "problem plan * time_limit=None generations=None seed=0 threads=None should_stop=None",
    "next_day": "problem plan date=None",
}
SECOND_FIELDS = {
    "Break": "after",
    "Depot": "is_home",
    "Problem": "other_depots balance late_price loyalty under_way",
    "Roads": "other_tables",
    "Route": "unloads",
    "Schedule": "shortfall",
    "Supplier": "deliver counts deliver_counts due_at_depot ready_at_depot setup grace only_vehicles usual_vehicle "
    "days fault",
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
}
SECOND_RESULTS = {
    "schedule": "warnings shortfall",
    "route": "label driver trips grace peak_load activities",
    "activity": "kind id place arrive start leave load taken_on put_down trip late grace is_past",
    "unassigned": "kind",
    "risk": "route_chance at_risk tight_stops",
}
SECOND_READING = (
    "--type --goods --visits --orders --repeated-loads --volume-unit --service-minutes --split-loads --ignore-rest"
)
SECOND_PLANNING = f"--trips --unload-minutes --balance --round --roads-column {SECOND_READING}"
SECOND_FLAGS = {
    "solve": f"{SECOND_PLANNING} --like",
    "check": f"{SECOND_READING} --roads --road-vehicle --roads-column",
    "compare": SECOND_PLANNING,
    "learn-traffic": "--column",
    "replan": "file --now --add --out-of-service --roads --output -o --time-limit --generations --stagnation --target "
    "--seed --threads --algorithm",
}
ACTIVITIES = ("start", "stop", "unload", "break", "end")


def merged(*lists):
    """Additions come last, so that what was given by position still means the same."""
    return {name: " ".join(one.get(name, "") for one in lists).split() for names in lists for name in names}
