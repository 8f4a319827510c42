"""The former home of `read_grids`."""

from tdvrp.formats.grids.reader import read_grids

__all__ = ["read_grids"]
