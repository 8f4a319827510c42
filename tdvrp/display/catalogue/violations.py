"""Broken rules and warnings."""

WORDING: dict[str, str | tuple[str, str]] = {
    "broken:no_road_between": "No road is known from {origin} to {target}, so that drive is missing from the figures.",
    "broken:no_road_to": "No road is known to {supplier}, so that drive is missing from the figures.",
    "broken:no_road_back": "No road is known back from {supplier}, so that drive is missing from the figures.",
    "broken:late": "Late by {late:duration} at {supplier}: it closes {closes:time}, {loading}.",
    "broken:late_despite_grace": "Late by {late:duration} at {supplier}, even with {grace:duration} of grace: "
    "it closes {closes:time}, {loading}.",
    "loading:starts": "loading starts {time:time}",
    "loading:ends": "loading ends {time:time}",
    "broken:feature": "{supplier} needs {features:and}, which {van} lacks.",
    "broken:vehicle": "Only {vans:or} may call at {supplier}.",
    "broken:load": "{van} carries {excess:amount} more than its {limit:amount}.",
    "broken:load_on_trip": "{van} carries {excess:amount} more than its {limit:amount} on trip {trip}.",
    "broken:arrives_after_cut_off": "{van} reaches {depot} {late:duration} after the cut-off of {closes:time} "
    "for the goods from {supplier}.",
    "broken:unloads_after_cut_off": "{van} can unload at {depot} {late:duration} after the cut-off of {closes:time} "
    "for the goods from {supplier}.",
    "broken:calls_at_closed_depot": "{van} calls at {depot} {late:duration} after it closes at {closes:time}.",
    "broken:leaves_closed_depot": "{van} leaves {depot} {late:duration} after it closes at {closes:time}.",
    "broken:ready_after_closing": "{depot} closes at {closes:time}, before the goods for {van} are ready "
    "at {ready:time}.",
    "broken:depot": "{van} may not unload at {depot}.",
    "broken:release": "{van} leaves {early:duration} before the goods for {supplier} are ready at {ready:time}.",
    "broken:trips": (
        "{van} makes {count:whole} trip, and may make {limit}.",
        "{van} makes {count:whole} trips, and may make {limit}.",
    ),
    "broken:stops": (
        "{van} has {count:whole} stop, and may have {limit}.",
        "{van} has {count:whole} stops, and may have {limit}.",
    ),
    "broken:distance": "{van} drives {excess:distance} more than its limit of {limit:distance}.",
    "broken:leaves_early": "{van} leaves {early:duration} before its day starts at {opens:time}.",
    "broken:back_late": "{van} is back {late:duration} after its day ends at {closes:time}.",
    "broken:longest_shift": "{van} is out {excess:duration} more than its longest shift of {limit:duration}.",
    "broken:break_starts_late": "The break of {van} starts {late:duration} too late: "
    "it is due after {work:duration} of work.",
    "broken:break_ends_late": "The break of {van} ends {late:duration} after {closes:time}.",
    "broken:vehicle_too_many": "{van} is a vehicle too many: the fleet has {limit} of this type.",
    "broken:not_available": "{van} is not available today.",
    "broken:past_changed": "{van} has already called at {suppliers:commas}, so its route must begin that way.",
    "broken:already_served": "{van} has already called at {supplier}.",
    "broken:out_of_service": (
        "{van} is out of service, but still has {count:whole} stop.",
        "{van} is out of service, but still has {count:whole} stops.",
    ),
    "broken:delivery_elsewhere": "The delivery for {supplier} is on board {van}.",
    "broken:delivery_put_off": "{van} has the delivery for {supplier} on board, and must make it on this trip.",
    "broken:delivery_left_behind": "{van} has left the depot without the delivery for {supplier}.",
    "warning:grace": "Uses {used:duration} of the grace at {supplier}: it closes {closes:time}, {loading}.",
    "warning:break_not_recorded": "The break of {van} was due at {due:time}, and none is recorded.",
    "warning:no_break": "{van} works {work:duration} without a break: its day, {depart:time} to {back:time}, "
    "does not span the break's hours, {hours:window}. Set the break to fall due after hours of work.",
    "warning:on_board": "The delivery for {supplier} stays on board {van}.",
    "warning:clocks_forward": "The clocks go forward {change:duration} at {time:time}, while {van} is out. "
    "Its times keep to the old clock, so by the new one it is {change:duration} later from then on. "
    "Check the opening hours of those stops.",
    "warning:clocks_back": "The clocks go back {change:duration} at {time:time}, while {van} is out. "
    "Its times keep to the old clock, so by the new one it is {change:duration} earlier from then on. "
    "Check the opening hours of those stops.",
    "margin:shift": "The safety margin gives way on {van}: it is back at {back:time}, "
    "and its day ends at {closes:time}.",
    "margin:longest_shift": "The safety margin gives way on {van}: it is out {work:duration}, "
    "and its longest shift is {limit:duration}.",
    "margin:break": "The safety margin gives way on {van}: on a slow day its break would come too late.",
    "margin:supplier": "The safety margin gives way at {supplier}: {loading}, and it closes {closes:time}.",
    "margin:depot": "The safety margin gives way at {depot}: on a slow day it would be closed when {van} calls.",
    "margin:cut_off": "The safety margin gives way for {supplier}: its goods reach {depot} at {time:time}, "
    "and are due by {due:time}.",
}
