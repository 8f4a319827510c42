"""The one way in to the search's kernels. Each entry is optimised with all that it calls, so one compiles quickest."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import entry
from tdvrp.solver.kernels.moves.annealing import anneal
from tdvrp.solver.kernels.moves.construction import insert_absent
from tdvrp.solver.kernels.moves.transfer import load_plan, read_plan
from tdvrp.solver.kernels.pointers import bare
from tdvrp.solver.kernels.records import Day, Work
from tdvrp.solver.kernels.route.commit import record_plan

LOAD, INSERT_ABSENT, ANNEAL, RECORD, READ = range(5)


@entry
def perform(day_arrays: Day, work_arrays: Work, task: int, count: int, temperatures: tuple[float, float]) -> int:
    """`count` is the number of steps to anneal, or else of the entries in `work.flat`. READ returns that number."""
    day, work = bare(day_arrays), bare(work_arrays)
    if task == LOAD:
        load_plan(day, work, count)
    elif task == INSERT_ABSENT:
        insert_absent(day, work, count)
    elif task == ANNEAL:
        anneal(day, work, count, temperatures[0], temperatures[1])
    elif task == RECORD:
        record_plan(work)
    else:
        return read_plan(day, work)
    return 0
