"""One engine for the Weibull, the lognormal and the normal life, under any censoring.

The life, or its log, is u + bZ, and Z has a known law. The modules work in k = 1/b and a = u/b,
so that Z = ky − a and, without late entry, the log-likelihood is concave.

`laws` has Z and the lives; `rows` the likelihood; `maximum` the MLE; `quantities` what limits are
wanted for; and `conditional` and `profile` the limits, with `placements` for bracketing.
"""
