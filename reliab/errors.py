"""What the package raises and warns of, beyond a plain ``ValueError`` for bad input."""


class NotEstimableError(ValueError):
    """The input is valid, but the answer asked for does not exist or is not offered.

    The message gives the reason and names what to ask for instead.
    """


class NoMaximumWarning(RuntimeWarning):
    """The likelihood has no finite maximum, so the estimate returned is a limiting value."""


class ReadWarning(UserWarning):
    """A file was read in the natural way, but shows signs of another reading.

    The message names the column, the other reading, and the option that settles the matter.
    """
