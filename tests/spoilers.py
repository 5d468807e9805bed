"""Ways to change a formula of the package, to show that a row of the ledger depends on it.

A spoiler is a function of pytest's `monkeypatch`.
"""

import sys
from contextlib import contextmanager

import pytest


def _modules():
    return [module for name, module in sys.modules.items() if name.split(".")[0] == "reliab"]


def changed(owner, name, change):
    """Put ``change(right)`` for a function, a method or a constant.

    A function changes under every name that it was imported by. So if both sides of a check use
    it, both change, and the row may not turn.
    """

    def spoil(monkeypatch):
        right = getattr(owner, name)
        wrong = change(right)
        monkeypatch.setattr(owner, name, wrong)
        for module in _modules() if callable(right) else ():
            for alias in [key for key, value in vars(module).items() if value is right]:
                monkeypatch.setattr(module, alias, wrong)

    return spoil


def replaced(owner, name, other):
    """Put `other` in its place: a wrong formula, or for a row that fails, the corrected one."""
    return changed(owner, name, lambda right: other)


def scaled(owner, name, factor=0.7):
    """Multiply what a function returns."""
    return changed(owner, name, lambda right: lambda *a, **k: factor * right(*a, **k))


def shifted(owner, name, amount=0.01):
    """Add to what a function returns."""
    return changed(owner, name, lambda right: lambda *a, **k: right(*a, **k) + amount)


def together(*spoilers):
    """Make several changes at once."""
    return lambda monkeypatch: [spoil(monkeypatch) for spoil in spoilers]


@contextmanager
def applied(spoiler):
    """Apply a spoiler, so that no cached result crosses into it or out of it."""
    caches = [v for m in _modules() for v in vars(m).values() if hasattr(v, "cache_clear")]

    def forget():
        for cached in caches:
            cached.cache_clear()

    forget()
    try:
        with pytest.MonkeyPatch.context() as monkeypatch:
            spoiler(monkeypatch)
            yield
    finally:
        forget()
