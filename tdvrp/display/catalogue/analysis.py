"""What comparing, simulating and learning find."""

WORDING: dict[str, str | tuple[str, str]] = {
    "compare:no_traffic": "This day has no traffic, so the three plans are the same. "
    "Choose a traffic pattern to see its effect.",
    "compare:missed": (
        "In real traffic, a plan made for empty roads misses {count:whole} window, one made at the day's average "
        "speed misses {average:or_none}, and one made with traffic misses {ours:or_none}. "
        "Costs include no charge for being late.",
        "In real traffic, a plan made for empty roads misses {count:whole} windows, one made at the day's average "
        "speed misses {average:or_none}, and one made with traffic misses {ours:or_none}. "
        "Costs include no charge for being late.",
    ),
    "compare:uneven": "The plans do not all serve the same number of suppliers.",
    "risk:expected": "Expect {late:tenths} of {stops} to be late on an average day, by {minutes:duration} in all.",
    "risk:assumed": (
        "From {count:whole} simulated day, on which each drive typically varies by {driving}%, "
        "each loading by {loading}%, and a whole day's driving by a further {whole_day}%.",
        "From {count:whole} simulated days, on which each drive typically varies by {driving}%, "
        "each loading by {loading}%, and a whole day's driving by a further {whole_day}%.",
    ),
    "price:margin": "A margin of {margin:percent} takes expected late stops from {old:tenths} to {new:tenths} a day"
    "{at_risk}, {price}",
    "price:vans_at_risk": ", and vans at risk from {old:or_none} to {new:or_none}",
    "price:nothing_to_balance": "This day needs one van at most, so there is nothing to balance.",
    "price:balance": "With balance, working days last {balanced}, against {plain} without, {price}",
    "price:day_lengths": "{shortest} to {longest}",
    "price:same_cost": "for the same cost{vans}.",
    "price:more_cost": "for {percent:tenths}% more cost{vans}.",
    "price:less_cost": "for {percent:tenths}% less cost{vans}.",
    "price:more_vans": (" and {count:whole} van more", " and {count:whole} vans more"),
    "price:fewer_vans": (" and {count:whole} van fewer", " and {count:whole} vans fewer"),
    "price:leaves_out": ("It leaves out {count:whole} supplier more.", "It leaves out {count:whole} suppliers more."),
    "saving:same": "Against today's routes, this plan costs the same.",
    "saving:saves": "Against today's routes, this plan saves {saved:list}.",
    "saving:adds": "Against today's routes, this plan adds {added:list}.",
    "saving:saves_but_adds": "Against today's routes, this plan saves {saved:list}, but adds {added:list}.",
    "saving:cost": "{cost:cost} in cost",
    "saving:cost_and_share": "{cost:cost} in cost ({share:percent})",
    "saving:misses_none": "It misses no window; they miss {then:or_none}.",
    "saving:misses": (
        "It misses {count:whole} window; they miss {then:or_none}.",
        "It misses {count:whole} windows; they miss {then:or_none}.",
    ),
    "saving:serves_more": ("It serves {count:whole} supplier more.", "It serves {count:whole} suppliers more."),
    "saving:serves_fewer": ("It serves {count:whole} supplier fewer.", "It serves {count:whole} suppliers fewer."),
    "learn:free_flow": "100% is free flow, taken as {measures:and}.",
    "learn:by_log": "the log's own free-flow times ({trips})",
    "learn:by_day": "the day's own times between its places ({trips})",
    "learn:by_distance": "the distance at {road_speed:speed} ({trips})",
    "learn:by_straight_line": "the straight line at {straight_speed:speed} ({trips})",
    "learn:unknown_places": "Left out: {trips} between places that the day lacks, such as {names:commas}.",
    "learn:unknown_length": "Left out: {trips} of no known length.",
    "learn:too_few_weekdays": "Too little to learn weekdays from: {trips}.",
    "learn:too_few_weekends": "Too little to learn weekends from: {trips}.",
    "learn:outliers": "{trips}, of which {outliers:whole} were too far from the rest to count.",
    "learn:untested": "They are too few to test the curve on.",
    "learn:error": "On trips held out, the curve's times are typically {error:tenths}% off; "
    "one speed all day is {flat_error:tenths}% off.",
    "learn:thin_periods": "Periods with too little data keep the day's present speeds, or free flow if it has none.",
}
