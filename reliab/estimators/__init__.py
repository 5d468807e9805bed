"""The formulas, one module for each sampling design.

Each is a pure function of a sufficient statistic from `reliab.sufficient`, and broadcasts over
samples and times. They do not validate their input; `reliab.fit` does. A formula that is wrong
as printed ends in ``_as_printed``, and `reliab.fit` never reaches it.
"""

from reliab.lazy import on_demand

__getattr__ = on_demand(__name__)
