"""Import a package's parts when they are first used, so that a command loads only what it needs."""

from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def on_demand(package: str, homes: Mapping[str, str] | None = None) -> Callable[[str], Any]:
    """Return a ``__getattr__`` that finds a package's modules, and each name in its home module."""

    def find(name: str) -> Any:
        if homes and name in homes:
            found = getattr(import_module(f"{package}.{homes[name]}"), name)
            setattr(import_module(package), name, found)
            return found
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find
