"""The range of each physical quantity, and the check of a value against it."""

import numbers
import re
from typing import NamedTuple

from .errors import WallError, quoted
from .units import ZERO_CELSIUS as ZERO_CELSIUS
from .units import conversion, converted

USUAL_KELVIN = (230.0, 400.0)  # a temperature with no unit beyond these may be meant in degC
STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m2 K4)


class Quantity(NamedTuple):
    """A unit and the range that is accepted, far wider than any real material needs."""

    unit: str
    least: float
    most: float


QUANTITIES = {
    "thickness": Quantity("m", 1e-9, 1e4),
    "conductivity": Quantity("W/(m.K)", 1e-6, 1e5),
    "density": Quantity("kg/m3", 1e-4, 1e6),
    "specific_heat": Quantity("J/(kg.K)", 1e-2, 1e7),
    "resistance": Quantity("m2.K/W", 1e-9, 1e6),
    "latent_heat": Quantity("J/kg", 0.0, 1e8),
    "enthalpy": Quantity("J/kg", -1e10, 1e10),
    "emissivity": Quantity("", 0.0, 1.0),
    "h": Quantity("W/(m2.K)", 1e-6, 1e9),
    "area": Quantity("m2", 1e-9, 1e9),
    "length": Quantity("m", 1e-9, 1e9),
    **dict.fromkeys(["spacing", "width", "gauge"], Quantity("m", 1e-6, 100.0)),
    **dict.fromkeys(["x", "y"], Quantity("m", -1e4, 1e4)),
    "T_start": Quantity("K", 100.0, 5000.0),
    "position": Quantity("", 0.0, 1.0),
    "depth": Quantity("m", 0.0, 1e4),
    "air_gap": Quantity("m", 1e-6, 0.3),  # ISO 6946's table ends there
    "U_value": Quantity("W/(m2.K)", 1e-6, 1e9),
    "temperature_factor": Quantity("", 0.0, 1.0),
    "f_Rsi_resistance": Quantity("m2.K/W", 1e-9, 1e6),
    **dict.fromkeys(["characteristic_dimension", "wall_thickness"], Quantity("m", 1e-3, 1e4)),
}


def checked(key: str, value: object) -> float:
    """Return a number, or a text with its unit, in SI if it lies in the range of `key`."""
    quantity = QUANTITIES[key]
    if not isinstance(value, str):
        return within(key, value, quantity)
    if quantity.unit == "K":
        return temperature(key, value)
    return within(key, converted(key, value, quantity.unit), quantity)


def within(key: str, value: object, quantity: Quantity) -> float:
    """Return `value` as a float, if it is a number in the quantity's range."""
    unit, least, most = quantity
    if value is None:
        raise WallError(f"{key} is missing")
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise WallError(f"{key} must be a number, not {quoted(value)}")
    if not least <= value <= most:  # type: ignore[operator]
        shown = quoted(value) if isinstance(value, int) else f"{float(value):g}"
        raise WallError(
            f"{key} must lie between {least:g} and {most:g} {unit}".rstrip() + f", not {shown}"
        )
    return float(value)


def temperature(key: str, value: object) -> float:
    """Read a number in K, or a text such as "20 degC", as kelvin."""
    least, most = QUANTITIES["T_start"][1:]
    if isinstance(value, str):
        plain = "".join(value[:100].split()).lower().replace("\N{MINUS SIGN}", "-")
        match = re.fullmatch(r"([-+]?[0-9]+(?:[.,][0-9]*)?)(\D*)", plain)
        if not match or not (factors := conversion(match[2] or "K", "K")):
            raise WallError(f'{key} must be kelvin or a text like "20 degC", not {quoted(value)}')
        kelvin = factors[0] * float(match[1].replace(",", ".")) + factors[1]
        if match[2]:
            return within(key, kelvin, Quantity("K", least, most))
        value = kelvin
    if isinstance(value, float | int) and -ZERO_CELSIUS < value < least:
        raise WallError(
            f"{key} is in kelvin, and {value:g} K is too cold to be meant; "
            f'write "{value:g} degC" or {value + ZERO_CELSIUS:g}'
        )
    return within(key, value, Quantity("K", least, most))


def whole(key: str, value: object, most: int) -> int:
    """Return `value` if it is a whole number from 1 to `most`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise WallError(f"{key} must be a whole number, not {quoted(value)}")
    if not 1 <= int(value) <= most:
        raise WallError(f"{key} must lie between 1 and {most}, not {quoted(value)}")
    return int(value)


def amount(key: str, value: object, unit: str, least: float = 0.0) -> float:
    """Return `value` as a float if it is `least` or more, and not absurdly large."""
    return within(key, value, Quantity(unit, least, 1e18))
