"""Lengths of time, as callers give them."""
import datetime
import fractions
import math
import numbers
import re
from typing import Optional, Union

#: Text as in a bench file ("200ms"), a timedelta, or seconds.
Duration = Union[str, datetime.timedelta, float]

_UNITS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9, "min": 60 * 10**9, "h": 3600 * 10**9}
_TEXT = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+) *([a-z]+)")


def nanoseconds(duration: Duration) -> int:
    if isinstance(duration, str):
        match = _TEXT.fullmatch(duration)
        if not match or match[2] not in _UNITS:
            raise ValueError(f"{duration!r} is no duration; give a number and one of {', '.join(_UNITS)}")
        count = round(fractions.Fraction(match[1]) * _UNITS[match[2]])
    elif isinstance(duration, datetime.timedelta):
        count = duration // datetime.timedelta(microseconds=1) * 1000
    elif isinstance(duration, bool) or not isinstance(duration, numbers.Real):
        raise TypeError(f"a duration is text, a timedelta or seconds, not {duration!r}")
    elif not math.isfinite(duration):
        raise ValueError(f"a duration is finite, not {duration!r}")
    else:
        # To the nearest: the server rounds up to cycles, so 0.1 + 0.2 seconds must not be a nanosecond too long.
        count = round(fractions.Fraction(float(duration)) * 10**9)
    if not 0 <= count < 2**63:
        raise ValueError(f"a duration is from 0 to 292 years, not {duration!r}")
    return count


def optional_nanoseconds(duration: Optional[Duration]) -> Optional[int]:
    return None if duration is None else nanoseconds(duration)
