"""Each tail of the limits that `reliab.fit` gives when it estimates the shape."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from reliab.checks import Array, as_count
from reliab.designs.location_scale import LocationScaleTest
from reliab.errors import NotEstimableError
from reliab.fitting import Fit, fit
from reliab.intervals import Limits
from reliab.risk.simulated import Seed, observed_coverage, progress_bar
from reliab.risk.tails import TailCurves


class FittedTails(NamedTuple):
    """One method's record, among the samples for which it has limits."""

    curves: TailCurves
    """Each tail's miss. The settings are the targets."""
    ratio: Array
    """For each target, the median of the upper limit over the lower."""
    without_limits: float
    """The share of samples that had none, for want of failures."""


def fitted_tails(
    design: LocationScaleTest,
    targets: Sequence[float | str],
    methods: Sequence[str] = ("auto",),
    *,
    confidence_level: float = 0.9,
    replications: int = 1000,
    rng: Seed = None,
) -> dict[str, FittedTails]:
    """Fit the design's model to simulated samples, and count how often each limit is wrong.

    A target is ``"mean"``, a parameter's name, or a true R. For an R the limits are those of the
    time t with that R(t). They are wrong in just the samples in which the limits for R(t) are.

    Examples
    --------
    >>> study = fitted_tails(LocationScaleTest("weibull", 3), [0.9], replications=200, rng=1)
    >>> miss = study["auto"].curves.worst.low
    >>> abs(miss.value - 0.05) < 3 * miss.error
    True
    """
    replications, generator = as_count(replications, "replications", 2), np.random.default_rng(rng)
    shares = [target for target in targets if not isinstance(target, str)]
    names = [target for target in targets if isinstance(target, str)]
    failed, life = 1 - np.array(shares), design.life
    named = life.parameters() | {"mean": life.mean()}
    truths = [*np.asarray(life.quantile(failed)), *(named[name] for name in names)]

    def limits(fitted: Fit, method: str) -> Array:
        options: dict[str, Any] = {"method": method, "confidence_level": confidence_level}
        found = [fitted.quantile(failed, **options)] if shares else []
        for name in names:
            is_mean = name == "mean"
            found.append(
                fitted.mean_life(**options)
                if is_mean
                else fitted.parameter_interval(name, **options)
            )
        return np.array([np.hstack([x.low for x in found]), np.hstack([x.high for x in found])])

    kept: dict[str, list[Array]] = defaultdict(list)
    with progress_bar(replications) as progress:
        for _ in range(replications):
            progress.update()
            try:
                fitted = fit(design.sample(generator), design.model)
            except NotEstimableError:
                continue
            for method in {"auto", *fitted.methods()["interval"]}.intersection(methods):
                kept[method].append(limits(fitted, method))

    def record(method: str) -> FittedTails:
        if not kept[method]:
            raise NotEstimableError(f"no sample of this design has limits by method={method!r}")
        lows, highs = np.transpose(kept[method], (1, 2, 0))
        tails = (
            observed_coverage(Limits(*ends), truth).tails
            for *ends, truth in zip(lows, highs, truths, strict=True)
        )
        with np.errstate(divide="ignore", over="ignore"):
            ratio = np.median(highs / lows, axis=1)
        return FittedTails(
            TailCurves((*shares, *names), tuple(tails)), ratio, 1 - len(kept[method]) / replications
        )

    return {method: record(method) for method in methods}
