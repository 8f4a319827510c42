"""Every parameter of the default search."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class Parameters:
    # Ruin and recreate
    mean_removed: float = 9.0
    longest_string: int = 10
    shortest_string_limit: float = 4.0  # strings may be this long even where routes are shorter
    split_share: float = 0.5  # strings whose middle is spared
    blink_share: float = 0.02  # best places that an insertion overlooks
    timely_ruin_share: float = 0.75  # ruins that choose neighbours by opening hours as well as distance
    most_absent_tried: int = 6  # in one step
    absent_seed_share: float = 0.4  # ruins around an absent stop, while there is one
    tail_swap_share: float = 0.8
    retype_share: float = 0.15
    most_ejected: int = 8  # stops that a route may lose because its new vehicle cannot take them
    new_route_share: float = 0.02  # steps whose first stop starts a route, whatever that costs
    blind_share: float = 0.002  # steps that try a route without any filter; four times as many while a stop is absent
    longest_blind_route: int = 3
    driving_weight: float = 0.1  # what driving adds to the rank of an insertion, beyond the duration
    estimate_margin: float = 0.3  # in leg costs: how far a step may seem too dear and still be priced exactly
    shift_doubt: float = 0.1  # the share by which a shift may seem too long and still, rarely, be priced exactly
    tie_weight: float = 1e-6  # the charge for a km or minute that the objective leaves free

    # Strain. Prices are in leg costs, for a typical stop too many.
    first_strains: float = 0.65  # wanted when an annealing begins, for each square root of the routes
    last_strains: float = 0.3  # wanted once `straining_share` of it is over
    straining_share: float = 0.9
    first_price: float = 10.0  # 0 forbids every strain
    least_price: float = 0.2
    highest_price: float = 40.0  # with a full fleet; beyond it the search would scramble the plan to end a strain
    price_change: float = 0.3  # at most, in as many steps as there are stops
    failure_share: float = 0.3  # of the steps: those that make an absent stop dearer than the others
    longest_strain: float = 0.08  # of the search: after so long with no plan to show, it makes for one
    strains_from: float = 0.02  # of plenty of steps: with fewer, prices could not follow the search
    settling_share: float = 0.08  # of the search: anneals the best plan without strain
    settling_heat: float = 0.1

    # Trips
    merge_share: float = 0.5  # unloadings dropped from a ruined route, of those that its goods no longer need
    trip_swap_share: float = 0.1

    # Small days
    small_day: int = 30  # stops
    tiny_day: int = 12

    # Large days
    neighbour_count: int = 100
    scanned_neighbours: int = 15  # whose routes an insertion scans
    scan_all_below: int = 150  # stops
    full_scan_share: float = 0.01
    most_scanned_routes: int = 60  # far ones, for one insertion
    largest_matrix: int = 1500  # places; beyond that, straight lines are worked out as they are needed
    builds_routes_from: int = 300  # stops: the first plan is made route by route
    gaps_compared: int = 6000  # for each stop that a route of the first plan takes
    most_put_in_halted: int = 200  # absent stops that are still put in once time is up
    far_first: float = 0.5  # in a first plan: how much of its distance from the depot a stop is forgiven
    gives_way: bool = False  # its threads run below normal priority

    # Annealing, in leg costs
    hot: float = 6.0
    warm: float = 0.5  # where a child's education starts
    cold: float = 0.03
    balance_heat: float = 0.4  # how much of balance's strength a typical leg feels
    opening_share: float = 0.02  # of the search: tidies the first plan, and measures the speed
    opening_heat: tuple[float, float] = (0.5, 0.17)
    plenty_of_steps: float = 3000.0  # a stop; with fewer, the search starts cooler and spends less on the fleet
    scarcity_power: float = 0.7
    stage_ends: tuple[float, ...] = (9.5, 57.0, 290.0)  # seconds, at each of which a long search has cooled fully
    stage_growth: float = 2.5  # the search must be this many times as long
    round_seconds: float = 0.05  # between meetings of the threads, at least
    round_seconds_a_stop: float = 6e-5
    fewest_routes_a_thread: int = 5  # for the threads to split a plan between them
    apart_below: int = 300  # stops: each thread anneals a plan of its own
    apart_from: float = 0.5  # of plenty of steps: with fewer, the threads share one all the same

    # Fleet reduction
    reduces_fleet: bool = True
    first_failures: int = 200  # the count of absences that each stop starts with
    fleet_temperature: float = 0.3  # in leg costs
    fleet_share: float = 0.35  # of the search, at most
    sheds_below: float = 0.25  # of plenty of steps: with fewer, routes are given up at a price while annealing
    shedding_price: float = 30.0  # in leg costs: what a stop first pays to stay out
    spreading_steps: int = 4  # a stop: where vans are nearly full, a route's load is first spread as overload
    nearly_full: float = 0.93  # the share of the routes that the loads alone need
    shedding_share: float = 0.6  # of the search, at most
    shedding_patience: int = 4  # rounds in a row that save no route
    hopeless_absences: int = 6  # an attempt gets the fleet's share divided by its fewest absent stops, up to this

    # The genetic algorithm
    evolves: bool = True
    smallest_population: int = 4
    largest_population: int = 24
    elite: int = 3  # members that variety cannot displace
    closest: int = 3  # members against which another's variety is measured
    founding_share: float = 0.4  # of the search, spent on the first members
    founder_steps: float = 0.007  # the fewest that make a founder worth having, by the cube of the stops
    child_steps: int = 15  # a stop
    generation_steps: tuple[int, int] = (1000, 20_000)  # the fewest and most
    slice_steps: int = 2000  # between looks at a child's best plan
    fresh_share: float = 0.5  # of founders: built anew, not from the best plan so far
    route_exchange_share: float = 0.8  # the other children come from RIX

    # Recombination
    recombine_at: tuple[float, ...] = (0.55, 0.7, 0.82, 0.93)  # shares of the search
    recombination_share: float = 0.05  # of the time, for each
    most_pooled: int = 20_000  # routes
    most_columns: int = 1500
    most_nodes: int = 200  # of branch and bound

    @property
    def is_thorough(self) -> bool:
        """No step ends early because it seems too dear."""
        return self.estimate_margin == math.inf

    def for_day(self, stops: int, vehicle_classes: int, *, has_hours: bool) -> Parameters:
        """The parameters that suit a day of this size and fleet, on which suppliers have opening hours or not."""
        suited = self
        if vehicle_classes > 1:
            suited = self._for_mixed_fleet(is_bound_by_loads=not has_hours and stops > self.small_day)
        if stops <= self.tiny_day:
            # Steps are plentiful, so exact pricing can judge nearly every order.
            suited = replace(
                suited, blind_share=0.15, longest_blind_route=stops, estimate_margin=math.inf, shift_doubt=10.0,
                blink_share=0.1, retype_share=0.2,
            )  # fmt: skip
        return suited

    def _for_mixed_fleet(self, *, is_bound_by_loads: bool) -> Parameters:
        # Which type serves which area settles early, so founders are fewer and longer.
        # A stop's near routes may be closed to it, so more are scanned.
        suited = replace(self, founder_steps=16 * self.founder_steps, scanned_neighbours=2 * self.scanned_neighbours)
        if not is_bound_by_loads:
            return replace(
                suited,
                hot=self.hot * 4 / 3,
                settling_heat=3 * self.settling_heat,
                new_route_share=4 * self.new_route_share,
                retype_share=1.5 * self.retype_share,
            )
        # Where loads alone bind, a plan melts at less heat, and swinging prices would keep it from setting.
        # More trades of vehicles make up for the heat.
        return replace(
            suited,
            hot=self.hot / 3,
            price_change=self.price_change / 6,
            mean_removed=0.8 * self.mean_removed,
            new_route_share=12 * self.new_route_share,
            retype_share=3 * self.retype_share,
            most_ejected=self.most_ejected * 7 // 4,
        )
