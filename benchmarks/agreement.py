"""Agreement of the MLE with SciPy's."""

import numpy as np
from scipy import stats

from benchmarks.peers import Data, fit_reliab, fit_scipy


def with_scipy() -> list[list[str]]:
    """Compare the fitted means, and whose likelihood is the higher."""
    rows = [["Design", "Largest difference in the mean", "Samples where SciPy's fit is likelier"]]
    for design, name in [("left", "Left-censored"), ("time", "Type I")]:
        gaps, beaten = [], 0
        for lives in np.random.default_rng(1).exponential(size=(200, 30)):
            data = Data.of(design, lives, 1.0)
            scales = np.array([fit_reliab(data).parameters()["scale"], fit_scipy(data)])
            hidden = stats.expon.logcdf if design == "left" else stats.expon.logsf
            ours, theirs = stats.expon.logpdf(data.times[:, None], scale=scales).sum(axis=0) + (
                lives.size - data.times.size
            ) * hidden(1.0, scale=scales)
            gaps.append(abs(scales[0] - scales[1]))
            beaten += theirs > ours + 1e-12
        rows.append([name, f"{max(gaps):.1e}", f"{beaten} of {len(gaps)}"])
    return rows
