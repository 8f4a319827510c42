"""Recognises the benchmark formats by their content."""

from __future__ import annotations

import json
import os
from dataclasses import replace
from pathlib import Path

import msgspec

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.instances.benchmark import FETCH_AGAIN, Instance, to_problem
from tdvrp.formats.instances.dabia import read_dabia
from tdvrp.formats.instances.mamut import read_mamut
from tdvrp.formats.instances.solomon import looks_like_solomon, read_solomon
from tdvrp.formats.instances.vrplib import looks_like_vrplib, read_vrplib
from tdvrp.formats.text import decode
from tdvrp.model import Problem
from tdvrp.storage.json_text import explain_json_error

_OPENING_BYTES = 4096


def read_instance(path: str | os.PathLike[str], data: bytes) -> Problem | None:
    """The day in a benchmark file.

    None if `data` is in no benchmark format. `path` is named in errors, and side files lie beside it.
    """
    path = Path(path)
    try:
        instance = _recognise(data, path.parent)
        return None if instance is None else to_problem(replace(instance, name=instance.name or path.stem))
    except InputError as error:
        raise InputError(error.faults, path) from None
    except (msgspec.DecodeError, RecursionError, OverflowError) as error:
        raise bad_input(f"The instance is damaged. {explain_json_error(error, data)}", FETCH_AGAIN, path=path) from None


def _recognise(data: bytes, folder: Path) -> Instance | None:
    start = data[:_OPENING_BYTES]
    opening = _with_plain_line_ends(start.decode(json.detect_encoding(start), "replace").replace("\ufffd", " "))
    if opening.lstrip("\ufeff \t\n").startswith("{"):
        return _read_json(decode(data).text, folder)
    if looks_like_vrplib(opening):
        return read_vrplib(_text(data))
    if looks_like_solomon(opening):
        return read_solomon(_text(data))
    return None


def _text(data: bytes) -> str:
    return _with_plain_line_ends(decode(data).text)


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _read_json(text: str, folder: Path) -> Instance | None:
    if '"cluster_speeds"' in text:
        return read_dabia(msgspec.json.decode(text))
    if '"vehicle_capacity"' in text:
        return read_mamut(msgspec.json.decode(text), folder)
    return None
