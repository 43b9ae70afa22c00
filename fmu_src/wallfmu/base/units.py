"""The units of wall files and series, and texts such as "4 in" as SI numbers.

Not through pint: this runs inside FMUs, and must read "W/mK" as data sheets mean it.
"""

# ruff: noqa: RUF001 (the primes and curly quotes are meant)

import re
import unicodedata

from .errors import WallError, quoted

Dimension = tuple[int, ...]  # the powers of m, kg, s and K
_TIME = (0, 0, 1, 0)

ZERO_CELSIUS = 273.15
DAY = 86400.0  # s
KILOWATT_HOUR = 3.6e6  # J
_BTU, _POUND, _FOOT = 1055.05585262, 0.45359237, 0.3048
# Each scale of temperature as (size, zero): kelvin = size * value + zero.
_DEGREES = {
    "k °k kelvin": (1.0, 0.0),
    "c degc °c oc celsius": (1.0, ZERO_CELSIUS),
    "f degf °f of fahrenheit": (5 / 9, 459.67 * 5 / 9),
}
# For each dimension, the size in SI of each unit's spellings, in lower case.
_SIZES: dict[Dimension, dict[str, float]] = {
    (0, 0, 0, 0): {"%": 0.01},
    (1, 0, 0, 0): {
        "m metre metres meter meters": 1.0,
        "cm": 1e-2,
        "mm": 1e-3,
        "um μm": 1e-6,
        "in inch inches \" '' ” ′′": 0.0254,
        "mil mils": 2.54e-5,
        "ft foot feet ' ’ ′": _FOOT,
    },
    (2, 0, 0, 0): {"sqm": 1.0, "sqft": _FOOT**2},
    (0, 1, 0, 0): {"kg": 1.0, "g": 1e-3, "lb lbs lbm": _POUND},
    (-3, 1, 0, 0): {"pcf": _POUND / _FOOT**3},
    _TIME: {"s sec secs second seconds": 1.0, "min mins minute minutes": 60.0}
    | {"h hr hrs hour hours": 3600.0, "d day days": DAY},
    (0, 0, 0, 1): {names: size for names, (size, _) in _DEGREES.items()} | {"°r": 5 / 9},
    (2, 1, -2, 0): {"j": 1.0, "kj": 1e3, "mj": 1e6, "cal": 4.1868, "kcal": 4186.8}
    | {"btu": _BTU, "kbtu": 1e3 * _BTU},
    (2, 1, -3, 0): {"w watt watts": 1.0, "mw": 1e-3, "kw": 1e3, "megawatt": 1e6}
    | {"btuh": _BTU / 3600},
}
_UNITS = {
    name: (size, dimension)
    for dimension, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}
# Within a compound unit, "ms" is metres times seconds.
TIME_UNITS = {name: size for name, (size, of) in _UNITS.items() if of == _TIME} | {"ms": 1e-3}
TEMPERATURE_UNITS = {name: scale for names, scale in _DEGREES.items() for name in names.split()}
_NAMES = "|".join(sorted(_UNITS, key=len, reverse=True))
# No name ends before a q, since "hrsqft" is hours times square feet.
_FACTOR = re.compile(rf"({_NAMES})(?!q)(?: ?(?:\^|\*\*)?\(?(-?[1-4]))?|[-/()\[\]\s.*·⋅∙]")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?:"
    r"(?:(?P<whole>[0-9]+)[ -])?(?P<above>[0-9]+)/(?P<below>[1-9][0-9]*)"
    r"|(?P<decimal>(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?))"
)
_INCH_POUND = {
    "m": "4 in",
    "m2": "120 ft2",
    "W/(m.K)": "0.25 Btu in/(h ft2 degF)",
    "kg/m3": "140 lb/ft3",
    "J/(kg.K)": "0.2 Btu/(lb degF)",
    "m2.K/W": "13 h ft2 degF/Btu",
    "W/(m2.K)": "1.5 Btu/(h ft2 degF)",
}


def converted(key: str, text: str, unit: str) -> float:
    """Read a number with its own unit as a number in the SI `unit`; `key` is for messages.

    >>> converted("thickness", "3 1/2 in", "m")
    0.0889
    """
    # Fractions such as ½ are spelt out, with a space to part them from a whole number.
    plain = re.sub(" ?[¼-¾⅐-⅞]", _spelt_out, " ".join(text.lower().split())).strip()
    plain = plain.replace("\N{MINUS SIGN}", "-")
    number = _NUMBER.match(plain) if len(plain) <= 100 else None
    example = f', as in "1 {unit}" or "{_INCH_POUND[unit]}"' if unit in _INCH_POUND else ""
    if not number or not (written := plain[number.end() :].strip()):
        cause = f"a text needs a number and then its unit{example}"
        raise WallError(f"{key} must be a number, not {quoted(text)}; {cause}")
    if re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", number["decimal"] or ""):
        raise WallError(
            f"{key}: the comma in {quoted(text)} may mark decimals or thousands; "
            "write a decimal point, or no mark"
        )
    if not (factors := conversion(written, unit)):
        cause = f"write a unit that converts to {unit or '%'}{example}"
        raise WallError(f"{key} cannot be {quoted(text)}; {cause}")
    if number["decimal"]:
        value = float(number["decimal"].replace(",", "."))
    else:
        value = int(number["whole"] or 0) + int(number["above"]) / int(number["below"])
    # Rounded, so that "175 mm" is the very number 0.175.
    return float(f"{number['sign']}{value * factors[0]:.15g}")


def conversion(unit: str, si_unit: str) -> tuple[float, float] | None:
    """Return (scale, offset) from `unit` to `si_unit`, or None if they measure different things.

    >>> conversion("deg C", "K"), conversion("kW m-2", "W/m2"), conversion("kW", "K")
    ((1.0, 273.15), (1000.0, 0.0), None)
    """
    if si_unit == "K":
        return TEMPERATURE_UNITS.get(plain_unit(unit))
    if si_unit in ("W", "W/m2"):  # elsewhere it is a conductivity's mW, in capitals
        unit = unit.replace("MW", "megawatt")
    given, wanted = _measure(unit), _measure(si_unit)
    return (given[0] / wanted[0], 0.0) if given and wanted and given[1] == wanted[1] else None


def plain_unit(unit: str) -> str:
    """Reduce the spelling of a unit of time or temperature to the one in the tables."""
    text = re.sub(r"[\s()\[\]]|\.(?=k)", "", unicodedata.normalize("NFKC", unit).lower())
    text = re.sub("^deg(rees?)?_?(?=cel|fahr|k)", "", text)
    # The degree sign of the Mac's and of DOS's code pages, read as Windows', and its look-alikes.
    return re.sub("^([¡ø\u030a]|â°|deg[_.]|degrees?_?)(?=[cf]$)", "°", text)


def _spelt_out(fraction: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKC", fraction[0][-1]).replace("\N{FRACTION SLASH}", "/")


def _measure(unit: str) -> tuple[float, Dimension] | None:
    """Return a unit's size in SI and its dimension. All that follows a slash divides."""
    unit = unicodedata.normalize("NFKC", unit).lower().replace("\N{MINUS SIGN}", "-")
    unit = re.sub(r"sq\.? ", "sq", unit).replace("â", "")  # UTF-8's ², once read as Western
    if _FACTOR.sub("", unit):
        return None
    size, dimension, side = 1.0, [0, 0, 0, 0], 1
    for factor in _FACTOR.finditer(unit):
        if factor[0] == "/":
            side = -1
        elif factor[1]:
            scale, powers = _UNITS[factor[1]]
            power = side * int(factor[2] or 1)
            size *= scale**power
            dimension = [sum_ + power * own for sum_, own in zip(dimension, powers, strict=True)]
    return size, tuple(dimension)
