"""Check the numbers that a caller gives."""

import operator

from pfpfm._base.errors import ParameterError

# Above any length or count, and far from overflowing the core's 64-bit arithmetic.
MAX_NUMBER = 10**12


def require_between(lowest: int, highest: int, **values: int | None) -> None:
    """None stands for an option that is not given."""
    for name, value in values.items():
        if value is not None and not lowest <= operator.index(value) <= highest:
            raise ParameterError(f"{name} must be from {lowest:,} to {highest:,}, not {value}")


def require_positive(**values: int | None) -> None:
    require_between(1, MAX_NUMBER, **values)


def require_fraction(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value <= 1:
            raise ParameterError(f"{name} must be a fraction from 0 to 1, not {value}")
