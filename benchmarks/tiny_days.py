"""The search against enumeration on seeded tiny days. Prints each day that fails, and exits with 1 if any does.

python benchmarks/tiny_days.py [--days 3000] [--first 0] [--family awkward|mixed] [--generations 60]
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.solver.tiny_checks import GENERATIONS, search_fault
from tests.solver.tiny_days import awkward_day, mixed_day

FAMILIES = {"awkward": awkward_day, "mixed": mixed_day}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--days", type=int, default=3000, help="of each family")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--family", choices=FAMILIES)
    parser.add_argument("--generations", type=int, default=GENERATIONS)
    options = parser.parse_args()
    failed = 0
    for family in [options.family] if options.family else FAMILIES:
        kinds: Counter[str] = Counter()
        for seed in range(options.first, options.first + options.days):
            day = FAMILIES[family](seed)
            if fault := search_fault(day, generations=options.generations):
                kinds[fault[0]] += 1
                print(f"{family}_day({seed}) [{day.name}; {day.objective}] {fault[0]}: {fault[1]}", flush=True)
        counts = "".join(f"; {kind}: {count}" for kind, count in kinds.items())
        print(f"{family}: {options.days - kinds.total()} of {options.days} days are right{counts}", flush=True)
        failed += kinds.total()
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
