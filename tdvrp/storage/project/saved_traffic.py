"""The user's own traffic presets, one file each, so that a damaged one costs no other."""

from __future__ import annotations

import contextlib
import hashlib
import logging
from pathlib import Path

import msgspec

from tdvrp.errors import InputError, OutputError
from tdvrp.folders import data_folder
from tdvrp.model import Traffic
from tdvrp.model.basics import require
from tdvrp.model.presets import find_preset
from tdvrp.storage.atomic import write_atomically
from tdvrp.storage.codec import Context
from tdvrp.storage.json_text import json_as_utf8, json_bytes
from tdvrp.storage.project.layout import CODEC


def saved_presets() -> dict[str, Traffic]:
    """By name, in alphabetical order. A damaged file is logged and left alone."""
    presets = []
    for path in _folder().glob("*.json"):
        try:
            record = msgspec.json.decode(json_as_utf8(path.read_bytes()), type=CODEC.record_type(Traffic))
            presets.append(CODEC.unpack(Traffic, record, Context()))
        except (OSError, UnicodeError, msgspec.DecodeError, InputError) as error:
            logging.getLogger(__name__).warning("The traffic preset %s cannot be read: %s", path, error)
    return {preset.name: preset for preset in sorted(presets, key=lambda preset: preset.name.casefold())}


def save_preset(traffic: Traffic) -> None:
    """Replaces a preset of the same name, whatever its case."""
    require(traffic.name.strip(), "The preset has no name.", "Give it one.")
    require(not find_preset(traffic.name), f'"{traffic.name}" is a built-in preset.', "Choose another name.")
    with contextlib.suppress(OSError):  # the write then says what is wrong
        _folder().mkdir(parents=True, exist_ok=True)
    write_atomically(_path(traffic.name), json_bytes(CODEC.pack(traffic, Context())))


def delete_preset(name: str) -> None:
    try:
        _path(name).unlink(missing_ok=True)
    except OSError as error:
        raise OutputError(f'The preset "{name}" could not be deleted: {error.strerror}.') from error


def _folder() -> Path:
    return data_folder() / "traffic"


def _path(name: str) -> Path:
    # Names may hold anything, and file names may not.
    digest = hashlib.sha256(name.strip().casefold().encode(errors="replace")).hexdigest()
    return _folder() / f"{digest[:16]}.json"
