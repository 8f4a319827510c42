"""Groups of flags that several commands share, which typer cannot express by itself."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any, NamedTuple


class Flags(NamedTuple):
    """Marks a group of flags.

    A parameter typed `Annotated[T, Flags(build)]` takes the options of `build`, and receives its result.
    """

    build: Callable[..., object]


def with_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command as typer must see it, with each group spelt out. The app applies this to every command."""
    parameters: list[inspect.Parameter] = []
    groups = {}
    for name, parameter in inspect.signature(command, eval_str=True).parameters.items():
        group = next(
            (mark for mark in getattr(parameter.annotation, "__metadata__", ()) if isinstance(mark, Flags)), None
        )
        if group is None:
            parameters.append(parameter)
        else:
            members = inspect.signature(group.build, eval_str=True).parameters
            groups[name] = group.build, tuple(members)
            parameters += members.values()

    @functools.wraps(command)
    def spelt_out(**values: Any) -> Any:
        for name, (build, members) in groups.items():
            values[name] = build(**{member: values.pop(member) for member in members})
        return command(**values)

    signature = inspect.Signature([parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters])
    spelt_out.__signature__ = signature  # type: ignore[attr-defined]
    spelt_out.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    del spelt_out.__wrapped__
    return spelt_out
