"""Freezes what the latest versions of the saved files hold: python -m tests.storage.freeze

It adds new fields to `fixtures/layout.txt`, and writes the latest version's files with every field set. It changes no
line that the layout has already. If a release has written the latest version, raise that version first.
"""

import dataclasses
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

from tdvrp.register import Day, Workspace
from tdvrp.storage import database
from tdvrp.storage.codec import FORMER_DEFAULTS, default_of
from tdvrp.storage.project import layout
from tdvrp.storage.project.file import save_project
from tdvrp.storage.workspace import save_workspace
from tests.formats.full_project import full_project
from tests.storage.full_workspace import full_workspace

LAYOUT = Path(__file__).parent / "fixtures" / "layout.txt"
WORKSPACE = LAYOUT.with_name(f"version-{database.VERSION}.tdvrpw")
PROJECT = Path(__file__).parents[1] / "formats" / "fixtures" / f"version-{layout.VERSION}.tdvrp"


def saved_classes():
    found, hints = set(), [Workspace, Day]
    while hints:
        hint = hints.pop()
        hints += get_args(hint)
        if dataclasses.is_dataclass(hint) and hint not in found:
            found.add(hint)
            hints += get_type_hints(hint).values()
    return found


def type_text(hint):
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Literal:
        return " | ".join(map(repr, parts))
    if parts:
        inner = list(map(type_text, parts))
        return " | ".join(inner) if "Union" in repr(origin) else f"{origin.__name__}[{', '.join(inner)}]"
    if hasattr(hint, "_fields"):
        return f"({', '.join(f'{name}: {type_text(part)}' for name, part in get_type_hints(hint).items())})"
    return {...: "...", type(None): "None"}.get(hint) or hint.__name__


def value_text(value):
    """Of a dataclass, only the fields that differ from its own defaults, which have lines of their own."""
    if dataclasses.is_dataclass(value):
        differing = (one.name for one in dataclasses.fields(value) if getattr(value, one.name) != default_of(one))
        arguments = ", ".join(f"{name}={value_text(getattr(value, name))}" for name in differing)
        return f"{type(value).__name__}({arguments})"
    if isinstance(value, tuple | frozenset):
        return f"[{', '.join(map(value_text, value if isinstance(value, tuple) else sorted(value)))}]"
    return repr(value)


def present_layout():
    """Each saved field's type, and what a file means by leaving it out."""
    lines = {}
    for kind in saved_classes():
        hints = get_type_hints(kind)
        for field in dataclasses.fields(kind):
            default = FORMER_DEFAULTS.get((kind, field.name), default_of(field))
            ending = "" if default is dataclasses.MISSING else f" = {value_text(default)}"
            lines[f"{kind.__name__}.{field.name}"] = type_text(hints[field.name]) + ending
    return lines


def frozen_layout():
    return dict(line.split(": ", 1) for line in LAYOUT.read_text("utf-8").splitlines())


def main():
    lines = sorted((present_layout() | frozen_layout()).items())
    LAYOUT.write_text("".join(f"{name}: {text}\n" for name, text in lines), "utf-8", newline="\n")
    save_project(PROJECT, full_project())
    WORKSPACE.unlink(missing_ok=True)
    save_workspace(WORKSPACE, full_workspace(), backup=False)


if __name__ == "__main__":
    main()
