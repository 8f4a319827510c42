"""Finds the traffic that a user names."""

from __future__ import annotations

import os

from tdvrp.errors import bad_input
from tdvrp.formats.text import read_bytes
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
    from tdvrp.formats.sheet.traffic import read_traffic

    return read_traffic(name)
