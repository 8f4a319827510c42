"""Why suppliers are on no route, each reason followed by what would help."""

WORDING: dict[str, str | tuple[str, str]] = {
    "remedy:fault": "Mend the row, or dismiss it.",
    "reason:no_position": "It has no position.",
    "remedy:no_position": "Give its coordinates, or look up its address.",
    # No van suits it.
    "reason:none_in_service": "No vehicle is in service.",
    "remedy:none_in_service": "Add a vehicle to the fleet.",
    "reason:none_available": "No vehicle is available today.",
    "remedy:none_available": "Tick a vehicle in, or add one to the fleet.",
    "reason:own_van_absent": "Only {vans:or} may call there, but is not in today's fleet.",
    "remedy:own_van_absent": "Check the name against the fleet, or let any vehicle call.",
    "reason:feature": "It needs {features:and}, and no vehicle has that.",
    "reason:feature_of_own_van": "It needs {features:and}, and no vehicle that may call there has that.",
    "remedy:feature": "Add the feature to a vehicle type, or remove the need.",
    "reason:pickup_too_large": "{goods:amount} is more than {largest}.",
    "reason:delivery_too_large": "Its delivery of {goods:amount} is more than {largest}.",
    "reason:largest_van": "the largest van's {limit:amount}",
    "reason:largest_suitable_van": "the largest suitable van's {limit:amount}",
    "remedy:too_large": "Split the load over two rows, or add a larger vehicle.",
    # No road leads there.
    "reason:no_road": "No road leads there and back.",
    "remedy:no_road": "Check its position, or move its pin to a road that vans may use.",
    "reason:only_in_company": "No road leads straight there and back, "
    "so it can only be served together with other suppliers.",
    "remedy:only_in_company": "Improve the plan, or check its roads.",
    "reason:detour_too_long": "No road leads straight there and back, and the way past other suppliers is too long.",
    "remedy:detour_too_long": "Check its position and its roads.",
    "reason:unreal_distance": "The road table gives {km:whole} km for the way there or back, "
    'which looks like "no road".',
    "reason:unreal_time": "The road table gives {minutes:whole} minutes for the way there or back, "
    'which looks like "no road".',
    "remedy:unreal_leg": "Give the real figure, or leave the cell empty if there is no road.",
    # A trip to it alone breaks a rule.
    "reason:on_its_own": "On a trip of its own, {reason:mid_sentence}",
    "reason:open_too_briefly": "It is open {hours:duration}, but loading takes {loading:duration}.",
    "remedy:open_too_briefly": "Ask for longer opening hours.",
    "reason:late": "It closes {closes:time}{grace}; the earliest arrival is {arrive:time}{setup}{loading}.",
    "reason:late_in_traffic": "It closes {closes:time}{grace}; "
    "the earliest arrival in traffic is {arrive:time}{setup}{loading}.",
    "reason:with_grace": " with {length:duration} of grace",
    "reason:and_setup": ", and set-up takes {length:duration}",
    "reason:and_loading": ", and loading takes {length:duration}",
    "remedy:late": "Ask for a later closing time, or let a van start earlier.",
    "remedy:late_under_way": "Ask for a later closing time.",
    "reason:ready_too_late": "Its goods are ready at {ready:time}, which leaves no time to take them there.",
    "reason:ready_after_closing": "Its goods are ready at {ready:time}, "
    "too late to be there before it closes {closes:time}.",
    "remedy:release": "Have the goods ready earlier, or allow more time after that.",
    "reason:cut_off": "Its goods are due at the depot by {due:time}, but the earliest return is {back:time}.",
    "remedy:cut_off": "Ask for an earlier pickup, or a later cut-off.",
    "reason:shift": "The earliest return from it is {back:time}, but the working day ends {closes:time}.",
    "remedy:shift": "Ask for an earlier pickup, or extend the shift and the depot's hours.",
    "reason:trip_too_long": "There and back takes {work:duration}, more than the longest shift of {limit:duration}.",
    "reason:day_too_long": "With it the day lasts {work:duration}, more than the longest shift of {limit:duration}.",
    "remedy:longest_shift": "Allow a longer shift.",
    "reason:trip_too_far": "There and back is {distance:distance}, more than the limit of {limit:distance}.",
    "reason:day_too_far": "With it the day comes to {distance:distance}, more than the limit of {limit:distance}.",
    "remedy:distance": "Allow a longer distance.",
    "reason:break_within_hours": "The driver's break ({length:duration}, within {hours:window}) does not fit a trip "
    "there and back, since it is taken at a stop and not on the road.",
    "reason:break_after_work": "The driver's break ({length:duration}, due after {work:duration} of work) does not "
    "fit a trip there and back, since it is taken at a stop and not on the road.",
    "remedy:break": "Widen the hours of the break, or shorten it.",
    "reason:depot_hours": "The depot is closed by the time that the van would load or unload there.",
    "remedy:depot_hours": "Extend the depot's hours, or ask for an earlier time.",
    "reason:stops": "{van} has made all the stops that it may.",
    "remedy:stops": "Allow more stops, or add a van.",
    # The day is under way.
    "reason:delivery_left_behind": "{van} left without its delivery, and cannot go back for it.",
    "reason:no_trip_left": "It would take another trip, and {van} has none left.",
    "reason:last_trip_full": "{van} has no room for it on this trip, and cannot make another.",
    "remedy:another_trip": "Allow another trip, or add a van.",
    "reason:already_served": "{van} has already called there.",
    "remedy:already_served": "Put it back on the route of {van}.",
    "reason:stranded": "Its delivery is on board {van}, which is out of service.",
    "remedy:stranded": "Fetch the goods, or enter the delivery as a new order.",
    "reason:gone_home": "{van} could serve it, but its driver has gone home.",
    "remedy:gone_home": "Replan the rest, and allow drivers to be called back.",
    # Some plan could serve it.
    "reason:on_board": "Its delivery is on board {van}, but is not on that van's route.",
    "reason:van_is_free": "It is on no route yet, though {van} could serve it.",
    "reason:spare_is_free": "It is on no route yet, though a spare {vehicle_type} could serve it.",
    "remedy:insert": "Insert it at its best place, or improve the plan.",
    "reason:own_van_busy": "It did not fit: only {vans:or} may call there.",
    "remedy:own_van_busy": "Let another vehicle call too, or raise its priority.",
    "reason:all_busy": "It did not fit: every vehicle that could serve it is in use.",
    "remedy:all_busy": "One more {vehicle_type} would serve it. Or raise its priority, or widen its opening hours.",
    "remedy:all_busy_under_way": "Raise its priority, or widen its opening hours.",
    "reason:crowded_out": "No room is left for it.",
    "remedy:crowded_out": "Raise its priority to have it served first.",
    # A van could serve it late.
    "offer:served_late": "It can be served {offer}. {more}",
    "offer:on_van": "{lateness} on {van}",
    "offer:minutes_late": ("{count:whole} minute late", "{count:whole} minutes late"),
    "offer:late": "{late:duration} late",
    # The day as a whole is too much for the fleet.
    "shortfall:no_room": (
        "There is no room for {count:whole} supplier: every van that could serve it is in use. {remedy}",
        "There is no room for {count:whole} suppliers: every van that could serve them is in use. {remedy}",
    ),
    "shortfall:collect": "The day has {goods:amount} to collect, and the fleet carries {limit:amount}. {remedy}",
    "shortfall:deliver": "The day has {goods:amount} to deliver, and the fleet carries {limit:amount}. {remedy}",
    "remedy:add_vans": "Add vans.",
    "remedy:second_trips": "Allow second trips, or add vans.",
    "remedy:more_trips": "Allow more trips, or add vans.",
    "shortfall:stops": (
        "The day has {count:whole} stop, and the fleet may make {limit:whole}. "
        "Allow more stops for each van, or add vans.",
        "The day has {count:whole} stops, and the fleet may make {limit:whole}. "
        "Allow more stops for each van, or add vans.",
    ),
    "shortfall:loading": "Loading alone takes {loading:duration}, and the fleet works {limit:duration}. "
    "Allow longer shifts, or add vans.",
}
