"""Numerical tools that know nothing of life tests."""

from reliab.lazy import on_demand

__getattr__ = on_demand(__name__)
