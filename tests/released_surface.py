"""The public surface of release 0.1, which must work for ever. This file never changes."""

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
