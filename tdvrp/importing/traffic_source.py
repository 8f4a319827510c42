"""Finds the traffic that a user names."""

from __future__ import annotations

import os
from pathlib import Path

from tdvrp.errors import bad_input
from tdvrp.formats.grids.reader import read_grids
from tdvrp.formats.text import read_bytes
from tdvrp.importing.applying.table import Table
from tdvrp.importing.applying.traffic import traffic_from
from tdvrp.importing.findings import as_error
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.suggest import suggest_as
from tdvrp.model import Problem, Traffic
from tdvrp.model.presets import find_preset, traffic_preset
from tdvrp.storage.project.file import decode_project, looks_like_project
from tdvrp.storage.project.saved_traffic import saved_presets


def named_traffic(source: str | os.PathLike[str], problem: Problem) -> Traffic:
    """A built-in preset, else a saved one, else the traffic of a sheet or a project."""
    name = os.fspath(source)
    if isinstance(source, str) and find_preset(name) and name[0].isalpha():
        return traffic_preset(name, problem)
    saved = saved_presets()
    for preset in saved.values():
        if isinstance(source, str) and preset.name.casefold() == name.casefold():
            return preset
    if not os.path.exists(name):
        choices = ", ".join(["none", "twin-peaks", "dense-centre", "TD1a to TD3d", *saved])
        raise bad_input(f'There is no traffic preset or file "{name}".', f"Name a file, or one of: {choices}.")
    data = read_bytes(name)
    if looks_like_project(data):
        return decode_project(data, name).problem.traffic
    return read_traffic(name)


def read_traffic(path: str | os.PathLike[str]) -> Traffic:
    """From a file of periods, or the first such sheet of a workbook. Speeds in km/h become shares of the highest."""
    tables = (Table(suggest_as(grid, "traffic"), [grid], 0, ReadOptions()) for grid in read_grids(path))
    table = next((one for one in tables if "speed" in one and ("from" in one or "period" in one) and one.rows), None)
    if table is None:
        remedy = "Give it the columns from, until and speed, and rows such as 07:30, 09:30, 60%."
        raise bad_input("The file has no traffic periods.", remedy, path=path)
    traffic = traffic_from(table, Path(path).stem).traffic
    if table.findings.faults:
        raise as_error(table.findings.faults, path)
    return traffic
