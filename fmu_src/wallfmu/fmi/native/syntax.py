"""Definitions and constant arrays in C."""

from collections.abc import Iterable
from types import ModuleType

import numpy as np


def defined(**definitions: object) -> str:
    """Write a macro for each; True and False become 1 and 0."""
    return "".join(f"#define {name} {_value(value)}\n" for name, value in definitions.items())


def copied(module: ModuleType, names: str) -> str:
    """Write a macro for each of these constants of the Python engine."""
    return defined(**{name: getattr(module, name) for name in names.split()})


def array(declaration: str, rows: Iterable[object], width: str = "") -> str:
    """Write a constant array, with a line for each of its numbers, texts or nested rows."""
    lines = "".join(f"    {_value(row)},\n" for row in rows)
    return f"static const {declaration}[]{width} = {{\n{lines}}};\n"


def _value(value: object) -> str:
    if isinstance(value, tuple | list | np.ndarray):
        return "{" + ", ".join(map(_value, value)) + "}"
    return str(int(value) if isinstance(value, bool) else value)
