"""Objects that act on a surface in a way that its stand-in would not follow.

The surface keeps its name, place, boundary and finish, so all that acts on a face from without is
honoured as it is. What is refused reaches into the construction, or takes the master's own means.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from ...base.errors import WallError, quoted, warn
from ...formats.walls.idf import Entry, Model
from .surfaces import INTERIOR, SIMPLE_OPENINGS, Surface, construction_field

TRANSFER_FUNCTIONS = "conductiontransferfunction"
_RADIANT = "a radiant system runs through it; a control can drive a source in its place"
_SCHEDULED = "its sun is scheduled for one construction"
_GROUND = "a model of the ground reads its conduction"
_RESET = (
    "as EnergyPlus resets the constructions of all other surfaces once any is coupled. For a "
    "linear wall, 'wallfmu equivalent' writes layers that need no coupling"
)
_EVERY = slice(None)
# Each kind: the fields that name a surface or its boundary's object; and the reason.
REFUSED = {
    "SurfaceProperty:HeatBalanceSourceTerm": ("surface", slice(1), "it has a source on a face"),
    "SurfaceControl:MovableInsulation": ("surface", slice(1, 2), "it has movable insulation"),
    "SurfaceProperty:SolarIncidentInside": ("surface", slice(1, 2), _SCHEDULED),
    "SwimmingPool:Indoor": ("surface", slice(1, 2), "it is the floor of a pool"),
    "IndoorLivingWall": ("surface", slice(1, 2), "it is a living wall"),
    "ZoneHVAC:LowTemperatureRadiant:VariableFlow": ("surface", slice(4, 5), _RADIANT),
    "ZoneHVAC:LowTemperatureRadiant:ConstantFlow": ("surface", slice(4, 5), _RADIANT),
    "ZoneHVAC:LowTemperatureRadiant:Electric": ("surface", slice(3, 4), _RADIANT),
    "ZoneHVAC:LowTemperatureRadiant:SurfaceGroup": ("surface", slice(1, None, 2), _RADIANT),
    "ZoneHVAC:VentilatedSlab": ("surface", slice(3, 4), _RADIANT),
    "ZoneHVAC:VentilatedSlab:SlabGroup": ("surface", slice(2, None, 7), _RADIANT),
    "Site:GroundDomain:Slab": ("boundary", _EVERY, _GROUND),
    "Site:GroundDomain:Basement": ("boundary", _EVERY, _GROUND),
    "PipingSystem:Underground:Domain": ("boundary", _EVERY, _GROUND),
    "Foundation:Kiva": ("boundary", slice(1), "Kiva computes it together with the ground"),
}
# The field of each kind that names what is actuated; its type and its control follow.
ACTUATORS = {
    "EnergyManagementSystem:Actuator": 1,
    "ExternalInterface:Actuator": 1,
    "ExternalInterface:FunctionalMockupUnitImport:To:Actuator": 1,
    "ExternalInterface:FunctionalMockupUnitExport:To:Actuator": 1,
}
# The field of each kind that has a variable's key; its name follows.
SENSORS = {
    "EnergyManagementSystem:Sensor": 1,
    "ExternalInterface:FunctionalMockupUnitImport:From:Variable": 0,
    "ExternalInterface:FunctionalMockupUnitExport:From:Variable": 0,
}
_FACE_CONTROLS = re.compile(r"convection|outdoor air|view factor")
# Output variables that look into the construction, and so describe the stand-in.
_WITHIN = re.compile(
    r"(zone opaque )?surface (?!window).*(conduction|heat storage|source|specified location)|condfd"
)


class Acting:
    """A model's objects, by the names that they act on."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._reasons: dict[tuple[str, str], str] = {}
        for target, name, reason, entry in self._all():
            if name:
                self._reasons.setdefault((target, name.lower()), f"{reason} ({entry.place})")

    def check(self, surface: Surface, materials: Sequence[Entry]) -> None:
        """Refuse, with the reason, a surface whose conduction cannot be taken over correctly."""
        faces = materials[0], materials[-1]
        names = [("model", "all"), ("surface", surface.key), ("zone", surface.zone)]
        names += [("face", material.word(0)) for material in faces]
        names += [("boundary", surface.beyond)] * (surface.boundary not in INTERIOR)
        for name in names:
            if name in self._reasons:
                raise WallError(self._reasons[name])
        for material in faces:
            if material.kind.lower() not in ("material", "material:nomass"):
                raise WallError(f"a face must be of Material or Material:NoMass ({material.place})")
        if (entry := self.algorithm(surface)) and "moisture" in _algorithm(entry):
            raise WallError(f"EnergyPlus computes its moisture ({entry.place})")

    def algorithm(self, surface: Surface) -> Entry | None:
        """Find the object that gives a surface anything but transfer functions. The last wins."""
        kind, of = "SurfaceProperty:HeatTransferAlgorithm", self._model.of
        entries = [
            *of("HeatBalanceAlgorithm"),
            *(e for e in of(kind) if e.word(0) == surface.key),
            *(e for e in of(f"{kind}:MultipleSurface") if e.word(1) in _groups(surface)),
            *(e for e in of(f"{kind}:SurfaceList") if surface.key in map(str.lower, e.fields[2:])),
            *(e for e in of(f"{kind}:Construction") if e.word(2) == surface.construction),
        ]
        return entries[-1] if entries and _algorithm(entries[-1]) != TRANSFER_FUNCTIONS else None

    def _all(self) -> Iterator[tuple[str, str, str, Entry]]:
        of = self._model.of
        for kind, (target, fields, reason) in REFUSED.items():
            yield from ((target, name, reason, e) for e in of(kind) for name in e.fields[fields])
        for entry in of("PerformancePrecisionTradeoffs"):
            if entry.word(5) == "yes":
                yield "model", "all", "one surface's balance stands for others'", entry
        for entry in of("SurfaceProperty:OtherSideCoefficients"):
            if not re.fullmatch(r"-.*|\+?[0.]*([ed].*)?", entry.word(1)):
                reason = "EnergyPlus allows no source on a face under such a film"
                yield "boundary", entry.field(0), reason, entry
        for entry in of("Generator:Photovoltaic"):
            if entry.word(4) == "integratedsurfaceoutsideface":
                yield "surface", entry.field(1), "solar cells take power out of it", entry
        for kind, first in ACTUATORS.items():
            for entry in of(kind):
                name, component, control = map(entry.word, range(first, first + 3))
                if component == "surface" and not _FACE_CONTROLS.search(control):
                    yield "surface", name, f"its {control} is actuated", entry
                elif component.startswith("condfd"):
                    yield "surface", name.rpartition(":")[0], "a layer of it is actuated", entry
                elif component == "material" and not kind.startswith("Energy"):
                    yield "face", name, "its absorptance is set from outside", entry
        for kind, first in SENSORS.items():
            for entry in of(kind):
                if describes_stand_in(variable := entry.word(first + 1)):
                    target = "zone" if variable.startswith("zone") else "surface"
                    reason = f"a sensor reads {quoted(entry.field(first + 1))} of its stand-in"
                    yield target, entry.field(first), reason, entry


def check_switching(model: Model) -> None:
    """Refuse a model in which EnergyPlus itself gives a surface another construction.

    Once any surface's construction is actuated, it resets all the others' in every step. An
    outside light shelf is then left with none, and the engine reads memory that is not its own.
    """
    tinting = {e.word(0): e for e in model.of("WindowMaterial:GlazingGroup:Thermochromic")}
    windows = model.of("FenestrationSurface:Detailed", *SIMPLE_OPENINGS)
    used = {entry.word(construction_field(entry)) for entry in windows}
    layers = [x for e in model.of("Construction") if e.word(0) in used for x in e.fields[1:]]
    for entry in filter(None, (tinting.get(name.lower()) for name in layers)):
        raise WallError(f"{entry.place}: the glass would no longer tint, {_RESET}")
    for entry in model.of("DaylightingDevice:Shelf"):
        if entry.field(3):
            raise WallError(
                f"{entry.place}: the outside shelf would lose its construction, {_RESET}"
            )


def describes_stand_in(variable: str) -> bool:
    """Whether an output variable of a coupled surface, or of its zone, is not the wall's."""
    return bool(_WITHIN.match(variable.lower()))


def check_variables(variables: Iterable[tuple[str, str]], coupled: Sequence[Surface]) -> None:
    """Refuse to hand a control a variable of a stand-in."""
    keys = {name for surface in coupled for name in (surface.key, surface.zone)}
    for name, key in variables:
        if describes_stand_in(name) and key.lower() in keys:
            raise WallError(
                f"{quoted(name)} of {quoted(key)} describes a stand-in; "
                "the control can get the wall's own Q_flow_inside and Q_flow_outside"
            )


def warn_of_reports(path: object, model: Model, coupled: Sequence[Surface]) -> None:
    """Name the first request for a variable that will describe a stand-in."""
    keys = {"", "*", *(name for surface in coupled for name in (surface.key, surface.zone))}
    for entry in model.family("Output:Variable", "Output:Table:", "Meter:Custom"):
        keyed = entry.kind.lower() == "output:variable" and not re.search("[*.[]", entry.field(0))
        names = [name for name in entry.fields[1:] if describes_stand_in(name)]
        if names and (not keyed or entry.word(0) in keys):
            warn(
                f"{path}: {entry.place}: for a coupled surface, {quoted(names[0])} describes its "
                "stand-in; the wall's own flows are in walls/"
            )
            return


def _algorithm(entry: Entry) -> str:
    kind = entry.kind.lower()
    field = 0 if kind == "heatbalancealgorithm" else 2 if kind.endswith("multiplesurface") else 1
    return entry.word(field) or TRANSFER_FUNCTIONS


def _groups(surface: Surface) -> list[str]:
    inner = surface.boundary in INTERIOR
    top = "ceiling" if inner else "roof"
    kind = top if surface.kind in ("roof", "ceiling") else surface.kind
    groups = [f"all{'interior' if inner else 'exterior'}{name}s" for name in ("surface", kind)]
    return groups + ["allgroundcontactsurfaces"] * (surface.boundary == "ground")
