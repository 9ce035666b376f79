"""Checks of arguments. A wrong type is a TypeError, and a wrong value a ValueError."""

from collections.abc import Collection
from numbers import Integral, Real

from nx_copine._support.errors import brief, listing


def check_integer(name: str, value: object, minimum: int) -> int:
    """`value` as an int of at least `minimum`. A bool or a float is refused."""
    wanted = "a positive integer" if minimum == 1 else f"an integer of at least {minimum}"
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be {wanted}, not {brief(value)}.")
    if int(value) < minimum:
        raise ValueError(f"{name} must be {wanted}, not {value}.")
    return int(value)


def check_number(name: str, value: object, meaning: str) -> float:
    """`value` as a float. `meaning` says what it should be, for the message."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be {meaning}, not {brief(value)}.")
    return float(value)


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Refuse a `value` that is not one of `choices`."""
    if not any(isinstance(value, type(choice)) and value == choice for choice in choices):
        raise ValueError(f"{name} must be one of {listing(choices)}, not {brief(value)}.")


def check_n_jobs(value: object) -> int:
    wanted = "n_jobs must be a number of threads, or -1 for every core (-2 for all but one)"
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{wanted}, not {brief(value)}.")
    if int(value) == 0:
        raise ValueError(f"{wanted}, not 0.")
    return int(value)
