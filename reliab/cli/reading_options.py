"""The flags that say how to read a file, made from `reliab.reading.options.Options`."""

import functools
import inspect
import os
import shlex
import subprocess
from collections.abc import Callable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from reliab.reading import ReadError, Reading, read_with_notes
from reliab.reading.options import Options

ReadFile: TypeAlias = Callable[[Path], Reading]
"""Reads a file with the flags that the user gave."""


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading flags, in place of its parameter ``read_file: ReadFile``."""

    @functools.wraps(command)
    def wrapper(*, invocation: typer.Context, **arguments: Any) -> None:
        flags = {option.name: arguments.pop(option.name) for option in fields(Options)}
        command(**arguments, read_file=functools.partial(_read, invocation, flags))

    added = {"invocation": (typer.Context, None)}
    for option in fields(Options):
        flag = typer.Option(
            "--" + option.name.replace("_", "-"),
            help=option.metadata["help"],
            metavar=option.metadata["metavar"],
            rich_help_panel="Reading the file",
        )
        added[option.name] = Annotated[option.metadata["type"], flag], option.default  # type: ignore[assignment]
    parameters = [
        p for p in inspect.signature(command).parameters.values() if p.name != "read_file"
    ]
    parameters += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=kind, default=default)
        for name, (kind, default) in added.items()
    ]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper


def _read(invocation: typer.Context, flags: dict[str, Any], file: Path) -> Reading:
    try:
        return read_with_notes(file, **flags | {"where": _conditions(flags["where"] or [])})
    except ReadError as error:
        if not error.suggestion:
            raise
        command = _command(invocation, error.suggestion)
        raise ReadError(
            f"{error}\nIf the first choice is right each time, run:\n  {command}"
        ) from None


def _conditions(pairs: list[str]) -> dict[str, str]:
    conditions = {}
    for pair in pairs:
        column, equals, value = pair.partition("=")
        if not equals or column in conditions:
            raise ValueError(f"--where takes COLUMN=VALUE, once for each column; got {pair!r}")
        conditions[column] = value
    return conditions


def _command(invocation: typer.Context, suggestion: Mapping[str, Any]) -> str:
    """Spell out the command as it was given, with the suggested options in place."""
    words = ["reliab", str(invocation.info_name)]
    for parameter in invocation.command.params:
        name, flag = str(parameter.name), parameter.opts[0]
        value = suggestion.get(name, invocation.params.get(name))
        if isinstance(value, Mapping):
            value = [f"{column}={wanted}" for column, wanted in value.items()]
        if value is None or value == parameter.default:
            continue
        for item in value if isinstance(value, list | tuple) else [value]:
            text = f"{item:.15g}" if isinstance(item, float) else str(item)
            words += [flag] if item is True else [flag, text] if flag.startswith("-") else [text]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
