"""Every parameter of the default search."""

from __future__ import annotations

from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class Parameters:
    # Ruin and recreate
    mean_removed: float = 9.0
    longest_string: int = 10
    split_share: float = 0.5  # strings whose middle is spared
    blink_share: float = 0.02  # best places that an insertion overlooks
    timely_ruin_share: float = 0.5  # ruins that choose neighbours by opening hours as well as distance
    tail_swap_share: float = 0.8
    retype_share: float = 0.05
    new_route_share: float = 0.02  # steps whose first stop starts a route, whatever that costs
    driving_weight: float = 0.1  # what driving adds to the rank of an insertion, beyond the duration
    estimate_margin: float = 0.3  # in leg costs: how far a step may seem too dear and still be priced exactly

    # Large days
    neighbour_count: int = 100
    scanned_neighbours: int = 15  # whose routes an insertion scans
    scan_all_below: int = 150  # stops
    full_scan_share: float = 0.01

    # Annealing, in leg costs
    hot: float = 6.0
    warm: float = 0.5  # where a child's education starts
    cold: float = 0.03

    # Fleet reduction
    reduces_fleet: bool = True
    first_failures: int = 200  # the count of absences that each stop starts with
    squeezing: float = 0.3  # the temperature, in leg costs
    absence_price: float = 10.0  # in leg costs: what a stop first pays to stay out of a full fleet for a while
    price_change: float = 0.002  # a step, up while a stop is out and down while none is
    fleet_share: float = 0.3  # of the search, at most

    # The genetic algorithm
    largest_population: int = 24
    founding_share: float = 0.4  # of the search, spent on the first members
    founder_steps: float = 0.007  # the fewest that make a founder worth having, by the cube of the stops
    child_steps: int = 15  # a stop
    fresh_share: float = 0.5  # of founders: built anew, not from the best plan so far
    route_exchange_share: float = 0.8  # the other children come from RIX
    recombines: bool = True

    def for_mixed_fleet(self) -> Parameters:
        """Which type serves which area settles early, so such a day needs more heat, and fewer, longer founders."""
        return replace(self, hot=3 * self.hot, founder_steps=4 * self.founder_steps)
