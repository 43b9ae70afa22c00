"""modelDescription.xml."""

import re
import unicodedata
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..base.ranges import ZERO_CELSIUS
from ..conduction.signals import Ports
from ..version import __version__
from .variables import Variable

# Exponents of the SI base units, and Modelica's name for the quantity.
UNITS: dict[str, tuple[dict[str, int], str]] = {
    "K": ({"K": 1}, "ThermodynamicTemperature"),
    "W": ({"kg": 1, "m": 2, "s": -3}, "Power"),
    "J": ({"kg": 1, "m": 2, "s": -2}, "Energy"),
    "1": ({}, "Ratio"),
    "K/s": ({"K": 1, "s": -1}, "TemperatureSlope"),
    "J/kg": ({"m": 2, "s": -2}, "SpecificEnergy"),
    "m": ({"m": 1}, "Length"),
    "m2": ({"m": 2}, "Area"),
    "kg/m3": ({"kg": 1, "m": -3}, "Density"),
    "W/(m.K)": ({"kg": 1, "m": 1, "s": -3, "K": -1}, "ThermalConductivity"),
    "W/(m2.K)": ({"kg": 1, "s": -3, "K": -1}, "CoefficientOfHeatTransfer"),
    "J/(kg.K)": ({"m": 2, "s": -2, "K": -1}, "SpecificHeatCapacity"),
    "m2.K/W": ({"kg": -1, "s": 3, "K": 1}, "ThermalInsulance"),
}
LOG_CATEGORIES = ("logStatusWarning", "logStatusError", "logStatusFatal", "logAll")
_DEVICE_NAMES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def identifier(name: str) -> str:
    """Turn a wall's name into one that C, Modelica and every file system accept."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    word = "_".join(re.findall("[A-Za-z0-9]+", plain))[:60]
    if not word[:1].isalpha() or _DEVICE_NAMES.fullmatch(word):
        return f"Wall_{word}".rstrip("_")
    return word


def model_description(
    ports: Ports, table: list[Variable], guid: str, runtime: str, sources: Sequence[str] = ()
) -> bytes:
    """Describe an FMU. `runtime` names what runs it; `sources` are its C files, if any.

    It is for Model Exchange if the table has states, and otherwise for co-simulation.
    """
    states = sum(variable.causality == "local" for variable in table) // 2
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=ports.name,
        guid=guid,
        description=f"{ports.about} Heat flow is positive into the wall at every face.",
        generationTool=f"wallfmu {__version__} ({runtime})",
        variableNamingConvention="flat",
        numberOfEventIndicators="0",
    )
    interface = SubElement(
        root,
        "ModelExchange" if states else "CoSimulation",
        modelIdentifier=identifier(ports.name),
        needsExecutionTool="false",  # PyFMI refuses an FMU that says true
        canNotUseMemoryManagementFunctions="true",
        canGetAndSetFMUstate="true",
        canSerializeFMUstate="true",
    )
    own = "providesDirectionalDerivative" if states else "canHandleVariableCommunicationStepSize"
    interface.set(own, "true")
    if sources:
        files = SubElement(interface, "SourceFiles")
        files.extend(Element("File", name=name) for name in sources)
    root.append(_unit_definitions(table))
    categories = SubElement(root, "LogCategories")
    categories.extend(Element("Category", name=name) for name in LOG_CATEGORIES)
    span = {"startTime": "0", "stopTime": "86400"} | ({"tolerance": "1e-06"} if states else {})
    SubElement(root, "DefaultExperiment", span, stepSize="600")
    SubElement(root, "ModelVariables").extend(_scalar(i, v, states) for i, v in enumerate(table))
    root.append(_structure(ports, table, states))
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def _structure(ports: Ports, table: list[Variable], states: int) -> Element:
    """Say what depends on what. Variables are counted from 1 here."""
    inputs, outputs, local = (
        [index for index, variable in enumerate(table, 1) if variable.causality == causality]
        for causality in ("input", "output", "local")
    )
    x, derivatives = local[:states], local[states:]
    # In co-simulation outputs move only in a step, so no master sees an algebraic loop.
    known = {i: x + inputs * (bool(states) and table[i - 1].unit != "J") for i in outputs}
    # A face that is not linear feels every state, and heats them all.
    known |= {i: ([i - states] if ports.linear_faces else x) + inputs for i in derivatives}
    structure = Element("ModelStructure")
    for tag, unknowns in (("Outputs", outputs), ("Derivatives", derivatives)):
        if unknowns:
            SubElement(structure, tag).extend(
                Element("Unknown", index=str(i), dependencies=" ".join(map(str, sorted(known[i]))))
                for i in unknowns
            )
    initial = (Element("Unknown", index=str(i)) for i in outputs + local)
    SubElement(structure, "InitialUnknowns").extend(initial)
    return structure


def _unit_definitions(table: list[Variable]) -> Element:
    definitions = Element("UnitDefinitions")
    for name in dict.fromkeys(variable.unit for variable in table if variable.unit):
        unit = SubElement(definitions, "Unit", name=name)
        SubElement(unit, "BaseUnit", {base: str(power) for base, power in UNITS[name][0].items()})
        if name == "K":
            SubElement(unit, "DisplayUnit", name="degC", offset=repr(-ZERO_CELSIUS))
    return definitions


def _scalar(reference: int, variable: Variable, states: int) -> Element:
    scalar = Element(
        "ScalarVariable",
        name=variable.name,
        valueReference=str(reference),
        description=variable.description,
        causality=variable.causality,
        variability="fixed" if variable.causality == "parameter" else "continuous",
    )
    if variable.causality != "input":
        scalar.set("initial", "exact" if variable.causality == "parameter" else "calculated")
    if variable.unit is None:
        SubElement(scalar, "Boolean", start=str(variable.start).lower())
        return scalar
    real = SubElement(scalar, "Real", quantity=UNITS[variable.unit][1], unit=variable.unit)
    if variable.causality == "local" and variable.unit == "K":
        real.attrib |= {"relativeQuantity": "true", "nominal": "1"}
    elif variable.causality == "local":
        real.set("derivative", str(reference + 1 - states))
    elif variable.unit == "K":
        real.set("displayUnit", "degC")
    for key, value in (("min", variable.least), ("max", variable.most), ("start", variable.start)):
        if value is not None:
            real.set(key, repr(value))
    return scalar
