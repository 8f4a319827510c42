"""The search against enumeration on seeded tiny days. Prints each day that fails, and exits with 1 if any does.

python benchmarks/tiny_days.py [--days 3000] [--first 0] [--family awkward|mixed|replanned] [--generations N]

A replanned day is planned, driven for a while and replanned, half of them with a safety margin. There the evaluator,
the search and the tests' own timetable must all agree.
"""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.solver.replan_checks import replan_fault
from tests.solver.tiny_checks import search_fault
from tests.solver.tiny_days import awkward_day, mixed_day

FAMILIES = {"awkward": awkward_day, "mixed": mixed_day, "replanned": mixed_day}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--days", type=int, default=3000, help="of each family")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--family", choices=FAMILIES)
    parser.add_argument("--generations", type=int, help="of each search")
    options = parser.parse_args()
    effort = {} if options.generations is None else {"generations": options.generations}
    failed = 0
    for family in [options.family] if options.family else FAMILIES:
        kinds: Counter[str] = Counter()
        began = time.perf_counter()
        for seed in range(options.first, options.first + options.days):
            day = FAMILIES[family](seed)
            if fault := replan_fault(seed, **effort) if family == "replanned" else search_fault(day, **effort):
                kinds[fault[0]] += 1
                print(f"{family} day {seed} [{day.name}; {day.objective}] {fault[0]}: {fault[1]}", flush=True)
        counts = "".join(f"; {kind}: {count}" for kind, count in kinds.items())
        right, seconds = options.days - kinds.total(), time.perf_counter() - began
        print(f"{family}: {right} of {options.days} days are right{counts} ({seconds:.0f} s)", flush=True)
        failed += kinds.total()
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
