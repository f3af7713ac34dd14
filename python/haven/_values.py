"""Python's values and options, in the form that the library takes."""

import os
import threading
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TypeAlias

from . import _native
from ._errors import InputError

Value: TypeAlias = bool | int | float | Fraction | str
Values: TypeAlias = Value | Sequence["Values"]
Axes: TypeAlias = Mapping[str, Value | Iterable[Value]]
Path: TypeAlias = str | os.PathLike[str]


def to_text(value: object) -> str:
    """As on the command line. A float means its shortest decimal."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Rational):
        return str(value)
    if isinstance(value, Real):
        return format(Decimal(repr(float(value))), "f").removesuffix(".0")
    raise TypeError(f"expected a number or a name, not {type(value).__name__}")


def from_text(text: str) -> Value:
    """A number is a float only if that means the same."""
    try:
        number = Fraction(text)
    except ValueError:
        return {"true": True, "false": False}.get(text, text)
    if number.denominator == 1:
        return number.numerator
    return float(number) if Fraction(repr(float(number))) == number else number


def to_axes(axes: Axes) -> list[tuple[str, str]]:
    def listed(values: Value | Iterable[Value]) -> str:
        if isinstance(values, str) or not isinstance(values, Iterable):
            return to_text(values)
        return ",".join(map(to_text, values))

    return [(name, listed(values)) for name, values in axes.items()]


def to_path(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:  # The system would take it for the end.
        raise InputError("a path cannot contain a null byte")
    return encoded


def settings(
    timeout: float | None = None,
    memory: int | None = None,
    engine: str = "auto",
    jobs: int | None = None,
    fork: bool | None = None,
) -> _native.Settings:
    for name, limit in ("timeout", timeout), ("memory", memory), ("jobs", jobs):
        if limit is not None and not limit > 0:
            raise InputError(f"{name} must be positive, or None")
    # Calls that fork take turns, which is not what a pool of threads is for.
    if fork is None and threading.current_thread() is not threading.main_thread():
        fork = False
    return _native.Settings(engine, timeout, memory, fork, jobs or 0)
