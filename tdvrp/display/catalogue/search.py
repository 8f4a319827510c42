"""What a search says of its result."""

WORDING: dict[str, str | tuple[str, str]] = {
    "search:unchanged": "No better plan was found, so yours is unchanged.",
    "search:no_proof": "The search ended before the proof could begin.",
    "search:no_bound": "The search ended before it found a lower bound.",
    "search:may_serve_more": "A plan that serves more suppliers has not been ruled out.",
    "search:may_need_fewer": (
        "A plan with as few as {count:whole} vehicle has not been ruled out.",
        "A plan with as few as {count:whole} vehicles has not been ruled out.",
    ),
    "search:least_distance": "No plan{serving}{fleet} drives less than {bound:distance}; "
    "this one drives {value:distance}.",
    "search:least_duration": "No plan{serving}{fleet} takes less than {bound:duration}; "
    "this one takes {value:duration}.",
    "search:least_cost": "No plan{serving}{fleet} costs less than {bound:cost}; this one costs {value:cost}.",
    "search:serving_as_many": " that serves as many suppliers",
    "search:with_at_most": (" with at most {count:whole} vehicle", " with at most {count:whole} vehicles"),
}
