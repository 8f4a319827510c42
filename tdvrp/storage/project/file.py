"""The `.tdvrp` file: a day, its settings and its plan."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import msgspec

from tdvrp.errors import InputError, bad_input
from tdvrp.model import Plan, Problem, Project
from tdvrp.model.edits import fit_to
from tdvrp.storage.atomic import write_atomically
from tdvrp.storage.codec import Context
from tdvrp.storage.json_text import explain_json_error, json_as_utf8, json_parts
from tdvrp.storage.open_file import new_digest
from tdvrp.storage.project.layout import CODEC, FORMAT, LAYOUT_VERSION, VERSION
from tdvrp.storage.road_tables import pack_table, unpack_table

_USE_A_COPY = "It has been left as it is. Open a backup, or load the day's sheet again."


class _Header(msgspec.Struct):
    format: str
    version: int


def looks_like_project(data: bytes) -> bool:
    """Whether this is a project. True of damaged and newer projects too, so that they are refused as projects."""
    return json_as_utf8(data[:4096]).lstrip().startswith(b"{") and f'"{FORMAT}"'.encode() in json_as_utf8(data)


def encode_project(project: Project) -> bytes:
    return b"".join(_parts(project))


def save_project(path: str | os.PathLike[str], project: Project) -> str:
    """Gives the fingerprint of what it wrote."""
    digest = new_digest()

    def noted(part: bytes) -> bytes:
        digest.update(part)
        return part

    write_atomically(path, map(noted, _parts(project)))
    return digest.hexdigest()


def _parts(project: Project) -> Iterator[bytes]:
    problem = project.problem
    # Never write a file that would be refused.
    if project.plan and _lost_name(project.plan, problem):
        project = replace(project, plan=fit_to(project.plan, problem), plan_is_stale=True)
    context = Context(pack_table)
    fields = CODEC.pack(project, context)
    return json_parts({"format": FORMAT, "version": VERSION if context.exceeds_layout else LAYOUT_VERSION} | fields)


def decode_project(data: bytes, path: str | os.PathLike[str]) -> Project:
    data = json_as_utf8(data)
    try:
        header = msgspec.json.decode(data, type=_Header, strict=False)
        project = None if header.version > VERSION else _decode(data, header)
    except UnicodeDecodeError:
        raise bad_input("The project is not UTF-8 text.", "Save it as UTF-8, or open a backup.", path=path) from None
    except (msgspec.DecodeError, RecursionError, OverflowError, InputError) as error:
        cause = error.faults[0].cause if isinstance(error, InputError) else explain_json_error(error, data)
        raise bad_input(f"The project is damaged. {cause}", _USE_A_COPY, path=path) from None
    if project is None:
        cause = f"A newer planner saved this project, as version {header.version}; this one reads up to {VERSION}."
        raise bad_input(cause, "Update the planner to open it. The file has been left as it is.", path=path)
    return project


def _decode(data: bytes, header: _Header) -> Project:
    if header.format != FORMAT or header.version < 1:
        raise bad_input("Its format or version is unknown.")
    project = CODEC.unpack(Project, msgspec.json.decode(data, type=_file_type(), strict=False), Context(unpack_table))
    if project.plan and (name := _lost_name(project.plan, project.problem)):
        raise bad_input(f"Its plan uses {name}, which the day lacks.")
    return project


@cache
def _file_type() -> type:
    header = [("format", str), ("version", int)]
    return msgspec.defstruct("File", header, bases=(CODEC.record_type(Project),), kw_only=True)


def _lost_name(plan: Plan, problem: Problem) -> str | None:
    types = {vehicle.name for vehicle in problem.fleet}
    for route in plan.routes:
        if route.vehicle_type not in types:
            return f'the vehicle type "{route.vehicle_type}"'
        for stop in route.stops:
            if stop not in problem.numbers:
                return f'the supplier "{stop}"'
        for unload in route.unloads:
            if unload.depot and unload.depot not in problem.depot_numbers:
                return f'the depot "{unload.depot}"'
    return None
