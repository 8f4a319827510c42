from dataclasses import replace

import pytest

from tdvrp.errors import InputError
from tdvrp.model import Break, PaperSettings, Plan, Route, SearchSettings, VehicleType
from tdvrp.schedule import evaluate
from tdvrp.schedule.objective import rank
from tdvrp.solver.packing.day import pack
from tdvrp.solver.paper.operators import breed, decode, mutate
from tdvrp.solver.paper.population import Population
from tdvrp.solver.paper.records import NULL
from tdvrp.solver.paper.search import search_paper
from tdvrp.solver.parameters import Parameters
from tests.days import RULES, line_day, random_day, with_supplier, with_van

COVERED = [rule for rule in RULES if rule not in ("types", "break", "longest")]


def run(day, generations=30, *, seed=0, **paper):
    return search_paper(day, SearchSettings(generations=generations, seed=seed, paper=PaperSettings(**paper)))


def founded(day, **paper):
    packed = pack(day, day.suppliers, Parameters(tie_weight=0))
    population = Population(packed, 0, PaperSettings(**paper), seed=0)
    population.found(lambda: False)
    return packed, population


def genes_of(pool, row):
    return pool.genes[row, : pool.used[row]].tolist()


def decoded(day, chromosome):
    """Of letters, with - for a null: the routes, the penalty for stops left out, and the cost."""
    packed, population = founded(day, population=2)
    pool, ids = population.pool, "".join(supplier.id for supplier in packed.suppliers)
    pool.used[0] = len(chromosome)
    pool.genes[0, : len(chromosome)] = [NULL if gene == "-" else ids.index(gene) + 1 for gene in chromosome]
    genes = pool.decoded[: decode(packed.arrays, pool, 0)]
    routes = "".join(" " if gene == NULL else ids[gene - 1] for gene in genes).split()
    return routes, pool.absent_prize[0], pool.cost[0]


def test_a_null_gene_ends_a_route():
    assert decoded(line_day(objective="distance"), "AB-CD") == (["AB", "CD"], 0, 40 + 80)


def test_a_stop_that_cannot_follow_starts_the_next_route():
    day = with_van(line_day(objective="distance"), capacity=(300,))
    assert decoded(day, "ABCD") == (["ABC", "D"], 0, 60 + 80)
    assert decoded(with_supplier(day, "A", windows=[(480, 495)]), "BACD") == (["B", "ACD"], 0, 40 + 80)


def test_a_stop_with_no_vehicle_left_is_penalised():
    day = with_van(line_day(objective="distance"), capacity=(300,), count=1)
    assert decoded(day, "A-BCD") == (["ABC"], 1, 60)


@pytest.mark.parametrize("objective", ["distance", "duration", "cost"])
@pytest.mark.parametrize("rules", [["volume"], ["traffic", "zones", "windows"]])
def test_fitness_is_the_evaluators_value_or_in_traffic_no_lower(rules, objective):
    day = random_day(4, 25, rules, objective)
    packed, population = founded(day, population=6)
    routes = [Route(stops=[packed.suppliers[stop - 1].id for stop in stops]) for stops in population.routes]
    value = evaluate(day, Plan(routes=routes)).value
    if "traffic" in rules and objective != "distance":
        assert value - 1e-4 <= population.fitness[1] < 1.5 * value
    else:
        assert population.fitness[1] == pytest.approx(value)


def test_rix_inserts_a_segment_whole_and_deletes_the_hosts_copies():
    packed, population = founded(random_day(0, 7, []), population=20, heuristic_share=0, tournament=1)
    pool = population.pool
    breed(packed.arrays, pool, 20, 40)
    parents = [genes_of(pool, row) for row in pool.ranking[:20]]

    def rix(host, donor, first, end):
        segment = donor[first:end]
        before, after = ([gene for gene in part if gene not in segment] for part in (host[:first], host[first:]))
        return (*before, *segment, *after)

    possible = {
        (rix(one, other, first, end), rix(other, one, first, end))
        for one in parents
        for other in parents
        for first in range(7)
        for end in range(first + 1, 8)
    }
    children = [tuple(genes_of(pool, row)) for row in pool.ranking[20:]]
    assert set(zip(children[::2], children[1::2], strict=True)) <= possible
    assert any(list(child) not in parents for child in children)


def test_a_large_tournament_picks_the_fittest():
    packed, population = founded(random_day(0, 12, []), population=4, heuristic_share=0, tournament=500)
    pool = population.pool
    breed(packed.arrays, pool, 4, 8)
    assert [genes_of(pool, row) for row in pool.ranking[4:]] == [genes_of(pool, pool.ranking[0])] * 4


@pytest.mark.parametrize("rate", [0, 1])
def test_mutation_follows_its_rate(rate):
    packed, population = founded(random_day(0, 20, []), population=10, mutation_rate=rate)
    before = [genes_of(population.pool, row) for row in range(10)]
    mutate(packed.arrays, population.pool, 0, 10)
    assert [genes_of(population.pool, row) != before[row] for row in range(10)] == [bool(rate)] * 10


@pytest.mark.parametrize(("overlap", "is_spared"), [(0.1, True), (0, False)])
def test_the_overlap_spares_the_fittest_from_mutation(overlap, is_spared):
    _, population = founded(random_day(0, 30, []), population=10, mutation_rate=1, overlap=overlap)
    pool, best = population.pool, population.fitness[1]
    population.advance(lambda: False)
    assert (pool.cost[pool.ranking[0]] <= best + 1e-5) == is_spared
    assert population.fitness[1] <= best


@pytest.mark.parametrize("size", [1, 2, 15])
def test_every_chromosome_keeps_each_stop_once(size):
    day = with_van(random_day(2, size, ["traffic"], "distance"), capacity=(400,))
    _, population = founded(day, population=11, mutation_rate=0.3)
    for _ in range(50):
        population.advance(lambda: False)
        for row in range(22):
            assert sorted(gene for gene in genes_of(population.pool, row) if gene != NULL) == [*range(1, size + 1)]


@pytest.mark.parametrize("seed", range(20))
def test_its_plans_keep_every_rule_and_leave_out_only_what_does_not_fit(seed):
    day = random_day(seed, 20, [rule for place, rule in enumerate(COVERED) if (seed + 1) * 37 >> place & 1])
    schedule = evaluate(day, run(day).plan)
    assert not schedule.violations
    assert schedule.vehicles == day.fleet[0].count or all(entry.impossible for entry in schedule.unassigned)


def test_a_higher_priority_is_served_first():
    day = with_supplier(with_van(line_day(), capacity=(300,), count=1), "D", load=(300,), priority=1)
    assert [route.stops for route in run(day).plan.routes] == [("D",)]


def test_heuristic_starts_beat_random_ones_and_evolution_improves_on_them():
    day = random_day(1, 40, ["traffic"], "distance")
    by_chance, built, evolved = (
        rank(day, evaluate(day, run(day, generations, heuristic_share=share).plan))
        for generations, share in [(0, 0), (0, 1), (200, 1)]
    )
    assert evolved < built < by_chance


def test_the_seed_decides_the_plan():
    day = random_day(1, 30, ["traffic"])
    assert run(day, seed=2**70).plan == run(day, seed=2**70).plan != run(day, seed=1).plan


def test_the_three_stopping_rules():
    day, long = line_day(), SearchSettings(generations=500)
    assert search_paper(day, long).generations == 500
    assert search_paper(day, replace(long, stagnation=7)).generations == 7
    assert search_paper(day, replace(long, target=80)).generations == 0
    assert search_paper(day, replace(long, target=79)).generations == 500


def test_with_no_time_it_still_gives_a_whole_plan():
    day = random_day(0, 400, ["traffic"])
    schedule = evaluate(day, search_paper(day, SearchSettings(time_limit=0)).plan)
    assert not schedule.violations and all(entry.impossible for entry in schedule.unassigned)


def test_stop_keeps_the_best_plan_so_far():
    day, reports = random_day(0, 30, ["traffic"], "distance"), []
    settings = SearchSettings(time_limit=600)
    outcome = search_paper(day, settings, on_progress=reports.append, should_stop=lambda: len(reports) >= 2)
    assert len(reports) == 2
    assert outcome.plan == reports[-1].plan or evaluate(day, outcome.plan).value < evaluate(day, reports[-1].plan).value


@pytest.mark.parametrize(
    "day", [line_day(suppliers=[]), with_van(line_day(), count=0), with_van(line_day(), capacity=(1,))]
)
def test_a_day_with_nothing_to_do_gives_the_empty_plan(day):
    assert run(day).plan == Plan()


def test_a_type_with_no_vehicles_is_no_obstacle():
    day = line_day(fleet=[VehicleType(name="Truck", count=0, longest_shift=60), VehicleType()])
    assert [route.label for route in run(day).plan.routes] == ["Van 1"]


def test_it_names_each_rule_that_it_does_not_cover():
    fleet = [VehicleType(driver_break=Break(length=30, window=(700, 800))), VehicleType(name="Truck", longest_shift=60)]
    with pytest.raises(InputError) as refused:
        run(line_day(fleet=fleet, safety=0.5))
    assert [fault.cause.removeprefix("The paper algorithm does not cover ") for fault in refused.value.faults] == [
        "the driver's break of Van.",
        "the longest shift of Truck.",
        "a safety margin.",
        "several vehicle types (Van, Truck).",
    ]


def test_it_refuses_a_population_that_would_fill_the_memory():
    with pytest.raises(InputError, match=r"population of 10,000 with 2,600 suppliers\. Give at most 9,615"):
        run(random_day(0, 2600, []), population=10_000)
