"""The frozen `tdvrp` command."""

import sys

from tdvrp.cli import main
from tdvrp.solver.warm_up import compile_if_asked

if __name__ == "__main__":
    sys.exit(0 if compile_if_asked(sys.argv[1:]) else main())
