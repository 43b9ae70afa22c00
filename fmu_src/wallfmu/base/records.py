"""Checks of the fields that walls, studs and sections share."""

import unicodedata
from collections.abc import Sequence
from typing import Any

from .errors import WallError, quoted, unknown

MAX_NAME_LENGTH = 200


def store(frozen: object, key: str, value: object) -> None:
    """Set a field of a frozen record."""
    object.__setattr__(frozen, key, value)


def start_of(model: object) -> dict[str, Any]:
    """Return the settings that a wall, a section and a system all have."""
    return {key: getattr(model, key) for key in ("T_start", "steady_start", "ramp_inputs")}


def checked_name(name: object) -> str:
    """Return a name that any file can carry."""
    if not isinstance(name, str):
        raise WallError(f"name must be a text, not {quoted(name)}")
    if len(name) > MAX_NAME_LENGTH:
        raise WallError(f"name is longer than the limit of {MAX_NAME_LENGTH} characters")
    # XML cannot carry these, and a line break would let a name pose as a line of its own.
    if any(
        unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in "\ufffe\uffff" for c in name
    ):
        raise WallError(f"name {quoted(name)} holds a control character")
    return name


def choice(key: str, value: object, choices: tuple[str, ...]) -> str:
    """Return `value` if it is one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise unknown(key, value, choices)
    return value


def flag(key: str, value: object) -> bool:
    """Return `value` if it is true or false."""
    if not isinstance(value, bool):
        raise WallError(f"{key} must be true or false, not {quoted(value)}")
    return value


def listed(key: str, items: object, kind: type, most: int) -> tuple[object, ...]:
    """Return a list of at most `most` records of one `kind`, as a tuple."""
    if not isinstance(items, Sequence) or not all(isinstance(item, kind) for item in items):
        raise WallError(f"{key} must be a list of {kind.__name__}, not {quoted(items)}")
    if len(items) > most:
        raise WallError(f"{len(items)} {key} are more than the limit of {most}")
    return tuple(items)
