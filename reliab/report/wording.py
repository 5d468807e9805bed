"""Numbers and refusals as a report prints them."""

import math
import re


def number(value: float, digits: int = 6) -> str:
    """Print a time, a rate or a parameter."""
    return f"{value:.{digits}g}".replace("inf", "infinity")


def probability(value: float | None) -> str:
    """Print a chance of survival, or "none"."""
    if value is None:
        return "none"
    # Keep three digits of a small chance of failure, so that 0.99999 does not print as 1.
    digits = max(4, min(15, 2 - math.floor(math.log10(1 - value)))) if value < 1 else 4
    return f"{value:#.{digits}g}" if 0 < value < 1 else f"{value:g}"


def pvalue(value: float) -> str:
    """Print a p-value, with no more digits than a simulated one has."""
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"


def b_life(share: float) -> str:
    """Name the life by which this share has failed."""
    return f"B{100 * share:.10g}"


def sentence(text: str) -> str:
    """Turn an error into a note. Its advice names Python arguments, and the MLE is shown anyway."""
    text = re.split(r"; (?:ask for|interval\()", text)[0]
    text = re.sub(r"method='([\w-]+)'", r"the \1 method", text)
    return text[0].upper() + text[1:] + "."
