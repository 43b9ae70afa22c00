"""Modelica's syntax, and the filling of the templates."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from textwrap import indent

from ..base.arrays import Array
from ..conduction.signals import Signal

Place = tuple[float, float]
Places = dict[Signal, Place]

_KEYWORDS = (
    "algorithm and annotation block break class connect connector constant constrainedby der "
    "discrete each else elseif elsewhen encapsulated end enumeration equation expandable extends "
    "external false final flow for function if import impure in initial inner input loop model "
    "not operator or outer output package parameter partial protected public pure record "
    "redeclare replaceable return stream then time true type when while within "
    "Boolean Integer Real String Modelica"
)


def filled(template: str, **fields: object) -> str:
    """Put each field in the place of its $name. A list stands alone on a line, and is indented."""

    def value(match: re.Match[str]) -> str:
        field = fields[match[2]]
        if isinstance(field, list):
            return indent("\n".join(field), match[1])
        return f"{match[1]}{field}"

    name = template if "." in template else f"{template}.mo"
    text = (Path(__file__).with_name("templates") / name).read_text("utf-8")
    return re.sub(r"( *)\$(\w+)", value, text).rstrip()


def string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def html(text: str) -> str:
    """Write a text so that it can stand in the HTML within a string."""
    return escape(text).replace("\\", "&#92;")


def is_keyword(word: str) -> bool:
    return word in _KEYWORDS.split()


def connection(one: str, other: str, points: Iterable[Place], heat: bool) -> str:
    """Connect two connectors, with the line that a diagram shows."""
    line = ",".join(f"{{{x:g},{y:g}}}" for x, y in points)
    colour = "191,0,0" if heat else "0,0,127"
    return f"connect({one}, {other}) annotation(Line(points={{{line}}}, color={{{colour}}}));"


def placed(x: float, y: float, size: float = 10) -> str:
    extent = f"{{{{{x - size:g},{y - size:g}}},{{{x + size:g},{y + size:g}}}}}"
    return f"annotation(Placement(transformation(extent={extent})))"


def spread(group: Sequence[Signal], *, x: float | None = None, y: float = 0) -> Places:
    """Spread signals along the edge at `x`, or else along that at `y`."""
    along = [round(100 - 200 * (index + 1) / (len(group) + 1)) for index in range(len(group))]
    return {s: (-at, y) if x is None else (x, at) for s, at in zip(group, along, strict=True)}


def connectors(kind: str, places: Places) -> list[str]:
    lines = []
    for signal, place in places.items():
        attributes = f'unit="{signal.unit}"' + ', displayUnit="degC"' * signal.is_temperature
        lines.append(f"Modelica.Blocks.Interfaces.{kind} {signal.name}({attributes})")
        lines.append(f"  {string(signal.description)} {placed(*place, min(10, 90 / len(places)))};")
    return lines


def vector(values: Iterable[float]) -> str:
    numbers = [repr(float(value)) for value in values]
    lines = (", ".join(numbers[i : i + 4]) for i in range(0, len(numbers), 4))
    return "{" + ",\n    ".join(lines) + "}"


def matrix(rows: Array) -> str:
    return "{\n  " + ",\n  ".join(map(vector, rows)) + "}"
