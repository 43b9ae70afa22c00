"""Slips in wall and section files: a symbol for a key, or a number in another unit."""

import re
from collections.abc import Collection, Container, Iterator

from ...base.errors import WallError, quoted, unknown, warn
from ...base.ranges import QUANTITIES, USUAL_KELVIN
from ...base.units import conversion
from ...model.boundary import film_doubt
from ...model.layer import Layer
from ...model.section import Section
from ...model.wall import Wall, layer_label
from ..text import PathLike

SUSPECT_THICKNESS = 3.0  # m; from here up, millimetres are likelier than metres
SUSPECT_SPECIFIC_HEAT = 50.0  # J/(kg K); lead, the lowest in any building, has 130
SUSPECT_LATENT_HEAT = 500.0  # J/kg; ice has 334 kJ/kg
SUSPECT_SPAN = 100.0  # m, of a rectangle; soil is drawn to some tens
SUSPECT_SPACING = 10.0  # m; studs stand 12 to 24 inches, or 300 to 1200 mm, apart
THICKEST_SOIL = 10.0  # m, unless its name says that it is soil
_SOIL = re.compile(r"\b(\w*soil|earth|ground|\w*rock|clay|sand|silt|gravel|erd\w*|boden)\b", re.I)
_TEMPERATURES = ("t_start", "melting_range", "freezing_range", "melting_point", "freezing_point")
# Up to these values, in SI, a point before three digits may as well set thousands apart.
_GREATEST_USUAL = {"density": 25e3, "specific_heat": 2e4, "latent_heat": 1e6, "area": 1e4}
_GREATEST_USUAL |= dict.fromkeys(["thickness", "depth", "length", "spacing", "x", "y"], 20.0)
# What textbooks and other tools write for a key. Where one serves two keys, the first is taken.
_SYMBOLS = {
    "conductivity": "k λ lambda lam lamda thermal_conductivity",
    "thickness": "d t l s e x dx width depth",
    "density": "\N{GREEK SMALL LETTER RHO} rho roh",
    "specific_heat": "c cp c_p heat_capacity specific_heat_capacity",
    "resistance": "r r_value rsi rse r_si r_se rs thermal_resistance surface_resistance",
    "h": "\N{GREEK SMALL LETTER ALPHA} alpha hc h_c hi he ho h_i h_e h_o htc film",
    "emissivity": "ε eps epsilon emittance",
    "U_value": "u",
    "area": "a",
    "T_start": "t0 t_0 t_init t_initial",
}


def unknown_key(written: str, known: Collection[str]) -> WallError:
    """Make the error for a key that is not among `known`, with the one that it may stand for."""
    symbol = re.sub(r"[-\s]", "_", written.strip().lower())
    meant = [key for key, symbols in _SYMBOLS.items() if symbol in [key.lower(), *symbols.split()]]
    advice = {
        ("resistance", "h"): "a surface resistance is given as h = 1 / resistance, in W/(m2 K)",
        ("U_value", "air_gap"): "for a wall of this U-value, write thickness = { U_value = ... }",
    }
    hints = [f"write {key}" for key in meant if key in known]
    hints += [hint for (key, beside), hint in advice.items() if key in meant and beside in known]
    if hints:
        return WallError(f"unknown key {quoted(written)}; {hints[0]}")
    return unknown("key", written, known)


def warn_of_numbers(path: PathLike, table: dict[str, object]) -> None:
    """Warn of each value in a valid file that may mean something else as it is written."""
    told = set()
    for place, key, value in _values(table, str(path)):
        doubt = _doubt_of_text(key, value) if isinstance(value, str) else _doubt(key, value)
        if doubt and (place, key) not in told:
            told.add((place, key))
            warn(f"{place}: {doubt}")


def _values(table: dict[str, object], place: str) -> Iterator[tuple[str, str, object]]:
    """Yield each value of nested tables, with its place and its key."""
    for key, entry in table.items():
        several = isinstance(entry, list)
        for number, value in enumerate(entry if isinstance(entry, list) else [entry], 1):
            if isinstance(value, dict):
                name = key if key.isidentifier() else quoted(key)
                yield from _values(value, f"{place}: {name}" + f" {number}" * several)
            elif not place.lower().endswith(": probe"):  # there a key is the user's own name
                yield place, key.strip(), value


def _doubt(key: str, value: object) -> str:
    if not isinstance(value, int | float):
        return ""
    if key.lower() in _TEMPERATURES and not USUAL_KELVIN[0] <= value <= USUAL_KELVIN[1]:
        return f'{key} is read as kelvin; write "{value:g} degC" or "{value:g} K" to be sure'
    return film_doubt(value) if key.lower() == "h" else ""


def _doubt_of_text(key: str, text: str) -> str:
    match = re.fullmatch(r"\s*([1-9][0-9]{0,2})\.([0-9]{3})\s*([^0-9].*)", text)
    if not match or key.lower() not in _GREATEST_USUAL:
        return ""
    whole, digits, unit = match.groups()
    factors = conversion(unit, QUANTITIES[key.lower()].unit)
    if not factors or int(whole + digits) * factors[0] > _GREATEST_USUAL[key.lower()]:
        return ""
    return (
        f"{key}: the point in {quoted(text)} may mark decimals or thousands, and is read as "
        f'decimals; write "{whole}{digits} {unit}" or "{whole}.{digits}0 {unit}"'
    )


def _is_soil(layer: Layer) -> bool:
    """Whether a layer may be metres of ground: by its name, or else by its properties."""
    conductivity, thickness = layer.properties_at(0.0)[0], layer.thickness or 0.0
    if _SOIL.search(layer.name.replace("_", " ")) and conductivity >= 0.2:
        return thickness < 5 * THICKEST_SOIL
    # Glass, which comes in sheets of a few mm, is denser.
    return thickness < THICKEST_SOIL and 0.5 <= conductivity < 10 and (layer.density or 0) < 2400


def warn_of_slips(path: PathLike, wall: Wall, meant: Container[tuple[int, str]] = ()) -> None:
    """Warn of each suspect value, but for those whose layer number and key are in `meant`."""
    for number, layer in enumerate(wall.layers, 1):
        place = f"{path}: {layer_label(number, layer.name)}"
        if layer.studs and layer.studs.spacing >= SUSPECT_SPACING:
            warn(
                f"{place}: studs: spacing is in metres, and {layer.studs.spacing:g} looks like "
                'millimetres or inches; if so, write the unit, as in "600 mm"'
            )
        if layer.thickness is None:
            continue
        # No layer of metal is as thick as a sheet's thickness in mm would make it.
        conductivity, specific_heat = layer.properties_at(0.0)
        thick = layer.thickness >= (SUSPECT_THICKNESS if conductivity < 10 else 0.4)
        thick = thick and not layer.semi_infinite and not _is_soil(layer)
        if thick and (number, "thickness") not in meant:
            warn(
                f"{place}: thickness is in metres, and {layer.thickness:g} looks like "
                f"millimetres; if so, write {layer.thickness / 1000:g}"
            )
        if specific_heat < SUSPECT_SPECIFIC_HEAT and layer.enthalpy:
            warn(f"{place}: enthalpy is in J/kg, and the table looks like kJ/kg")
        elif specific_heat < SUSPECT_SPECIFIC_HEAT and (number, "specific_heat") not in meant:
            _warn_of_kilojoules(place, specific_heat)
        latent_heat = layer.latent_heat or 0.0
        if 0 < latent_heat < SUSPECT_LATENT_HEAT and (number, "latent_heat") not in meant:
            _warn_of_kilojoules(place, latent_heat, "latent_heat")


def warn_of_section_slips(
    path: PathLike, section: Section, meant: Container[tuple[int, str]]
) -> None:
    """Warn of the first suspect rectangle that is not in `meant`, and of each suspect material."""
    numbered = enumerate(zip(section.labels, section.drawing.blocks, strict=True), 1)
    for number, (label, ((x0, x1, y0, y1), (k, _), _, boundary)) in numbered:
        # Only soil and rock come in blocks that are metres thick.
        thick = min(x1 - x0, y1 - y0) >= SUSPECT_THICKNESS and not 0.5 <= k < 10
        suspect = boundary < 0 and (thick or max(x1 - x0, y1 - y0) >= SUSPECT_SPAN)
        if suspect and (number, "x") not in meant and (number, "y") not in meant:
            warn(
                f"{path}: {label}: x and y are in metres, and {x1 - x0:g} by {y1 - y0:g} looks "
                'like millimetres; if so, divide all by 1000, or write the unit, as in "120 mm"'
            )
            break
    for name, material in section.materials.items():
        if material.specific_heat and material.specific_heat < SUSPECT_SPECIFIC_HEAT:
            _warn_of_kilojoules(f"{path}: material {quoted(name)}", material.specific_heat)


def _warn_of_kilojoules(place: str, value: float, key: str = "specific_heat") -> None:
    unit, meant = "J/(kg K)" if key == "specific_heat" else "J/kg", value * 1000
    warn(f"{place}: {key} is in {unit}, and {value:g} looks like k{unit}; if so, write {meant:g}")
