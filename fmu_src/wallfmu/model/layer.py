"""One layer of a wall, as frozen data that is checked once. Units are SI."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..base.errors import WallError, located, quoted, warn
from ..base.ranges import QUANTITIES, ZERO_CELSIUS, checked, whole
from ..base.records import checked_name, flag, store
from . import curves
from .curves import Curve
from .materials import air_gap_resistance, material_properties
from .phase_change import checked_phase_change, liquid_curve
from .studs import Studs, fitted

MATERIAL_KEYS = ("thickness", "conductivity", "density", "specific_heat")
MAX_SLICES = 2000
ROOM_TEMPERATURE = ZERO_CELSIUS + 20


def _slab(values: Sequence[object], material: object, has_enthalpy: bool) -> list[object]:
    """Check the values of `MATERIAL_KEYS`; a named material gives those that are None."""
    if has_enthalpy and values[3] is not None:
        raise WallError("enthalpy takes the place of specific_heat; give one of them")
    if material is not None:
        tabled = None, *material_properties(material)
        if all(value is not None for value in values[1:]):  # as dataclasses.replace gives them
            warn(f"material {quoted(material)} changes nothing: all its properties are given")
        values = [row if own is None else own for own, row in zip(values, tabled, strict=True)]
    thickness = math.inf if values[0] == math.inf else checked("thickness", values[0])
    check = curves.checked_curve if curves.is_list(values[1]) else checked
    conductivity = check("conductivity", values[1])
    slab: list[object] = [thickness, conductivity, None, None]
    for index in range(2, 4 - has_enthalpy):
        try:
            slab[index] = checked(MATERIAL_KEYS[index], values[index])
        except WallError as error:
            no_mass = values[index] == 0 or all(x is None for x in values[2:])
            if thickness == math.inf or isinstance(conductivity, tuple) or not no_mass:
                raise
            hint = f"a layer with no mass takes resistance = {thickness / conductivity:.6g} alone"
            raise WallError(f"{error}; {hint}") from None
    return slab


@dataclass(frozen=True, init=False, repr=False)
class Layer:
    """A slab of one material, or a massless resistance.

    A slab takes `thickness` (m; `math.inf` for a semi-infinite last layer), `conductivity`
    (W/(m K)), `density` (kg/m3) and `specific_heat` (J/(kg K)); `slices` sets its mesh for the
    mesh methods. A massless layer takes `resistance` (m2 K/W) alone. What is not given is None.

    Each quantity may be a text with its unit. `material` names a row of `wallfmu materials`, for
    the properties not given. `air_gap` is the width (m) of an unventilated gap, whose `heat_flow`
    is "horizontal" unless "upward" or "downward". The layer keeps only the resulting SI numbers.
    `studs` run through the layer, whose own properties are then those between them.

    A layer melts if it has `latent_heat` (J/kg, or a text per m2 or m3), spread evenly over its
    `melting_range` (K), or a table of `enthalpy` ([[K, J/kg], ...]) in place of these and
    `specific_heat`. It freezes on the same curve, unless it has a `freezing_range` or a table of
    `freezing_enthalpy`. A `melting_point` or `freezing_point` (K) stands for a range of 0.1 K.

    Its `conductivity` may be a table [[K, k], ...]; with `variable_conductivity` it is an input
    that starts at its value.

    >>> Layer("4 in", material="timber")
    Layer(thickness=0.1016, conductivity=0.13, density=500.0, specific_heat=1600.0, name='timber')
    """

    thickness: float | None
    conductivity: float | Curve | None
    density: float | None
    specific_heat: float | None
    resistance: float | None
    name: str
    slices: int | None
    studs: Studs | None
    latent_heat: float | None
    melting_range: tuple[float, float] | None
    enthalpy: Curve | None
    variable_conductivity: bool
    freezing_range: tuple[float, float] | None
    freezing_enthalpy: Curve | None

    def __init__(
        self,
        thickness: float | str | None = None,
        conductivity: float | str | Sequence[Sequence[float | str]] | None = None,
        density: float | str | None = None,
        specific_heat: float | str | None = None,
        *,
        resistance: float | str | None = None,
        name: str = "",
        slices: int | None = None,
        material: str | None = None,
        air_gap: float | str | None = None,
        heat_flow: str | None = None,
        studs: Studs | None = None,
        latent_heat: float | str | None = None,
        melting_range: Sequence[float | str] | None = None,
        enthalpy: Sequence[Sequence[float | str]] | None = None,
        variable_conductivity: bool = False,
        freezing_range: Sequence[float | str] | None = None,
        freezing_enthalpy: Sequence[Sequence[float | str]] | None = None,
        melting_point: float | str | None = None,
        freezing_point: float | str | None = None,
    ) -> None:
        values: Sequence[object] = thickness, conductivity, density, specific_heat
        usual_name = ""
        if air_gap is not None:
            if resistance is not None:
                raise WallError("a layer takes either air_gap or resistance")
            direction = "horizontal" if heat_flow is None else heat_flow
            resistance, usual_name = air_gap_resistance(air_gap, direction), "air gap"
        elif heat_flow is not None:
            raise WallError("heat_flow is the direction across an air_gap, and there is none")
        if resistance is None:
            values = _slab(values, material, enthalpy is not None)
            usual_name = " ".join((material or "").split())
        else:
            keys = *MATERIAL_KEYS, "material", "slices"
            for key, value in zip(keys, (*values, material, slices), strict=True):
                if value is not None:
                    kind = "a resistance" if air_gap is None else "an air_gap"
                    raise WallError(f"a layer with {kind} is massless and takes no {key}")
            resistance = checked("resistance", resistance)
        for key, value in zip(MATERIAL_KEYS, values, strict=True):
            store(self, key, value)
        store(self, "resistance", resistance)
        store(self, "slices", None if slices is None else whole("slices", slices, MAX_SLICES))
        store(self, "name", checked_name(checked_name(name) or usual_name))
        with located("studs"):
            store(self, "studs", None if studs is None else fitted(studs, self.thickness, air_gap))
        self._store_nonlinear(
            flag("variable_conductivity", variable_conductivity),
            latent_heat=latent_heat,
            melting_range=melting_range,
            melting_point=melting_point,
            enthalpy=enthalpy,
            freezing_range=freezing_range,
            freezing_point=freezing_point,
            freezing_enthalpy=freezing_enthalpy,
        )

    def _store_nonlinear(self, varies: bool, **melting: object) -> None:
        given = {key: value for key, value in melting.items() if value is not None}
        tabled = isinstance(self.conductivity, tuple)
        if varies and tabled:
            raise WallError("variable_conductivity makes the conductivity an input, not a table")
        nonlinear = {"table of conductivity": tabled, "variable_conductivity": varies}
        for key in [*filter(nonlinear.get, nonlinear), *given]:
            if self.massless:
                raise WallError(f"a massless layer takes no {key}")
            if self.semi_infinite:
                raise WallError(
                    f"a semi-infinite layer takes no {key}; give that to a layer of "
                    "finite thickness above it"
                )
        checked_keys = checked_phase_change(given, self.thickness or 0.0, self.density or 0.0)
        for key, value in checked_keys._asdict().items():
            store(self, key, value)
        store(self, "variable_conductivity", varies)

    def __repr__(self) -> str:
        given = (f"{key}={value!r}" for key, value in vars(self).items() if value)
        return f"Layer({', '.join(given)})"

    @property
    def massless(self) -> bool:
        """Whether the layer is a bare resistance."""
        return self.resistance is not None

    @property
    def semi_infinite(self) -> bool:
        """Whether the layer has no far side."""
        return self.thickness == math.inf

    @property
    def nonlinear_key(self) -> str | None:
        """What makes the layer nonlinear, as a message names it; None if it is linear."""
        if isinstance(self.conductivity, tuple):
            return "table of conductivity"
        if self.variable_conductivity:
            return "variable_conductivity"
        return "enthalpy" if self.enthalpy else "latent_heat" if self.melting_range else None

    @property
    def hysteresis_key(self) -> str | None:
        """The key that gives the layer a freezing curve of its own, if any."""
        if self.freezing_enthalpy:
            return "freezing_enthalpy"
        return "freezing_range" if self.freezing_range else None

    @property
    def melts(self) -> bool:
        """Whether the layer has latent heat, and so a liquid fraction."""
        tabled = self.enthalpy and any(curves.latent_parts(self.enthalpy))
        return bool(self.melting_range or tabled)

    @property
    def thermal_resistance(self) -> float:
        """L/k, or the given resistance, in m2 K/W; between any studs, and by a table at 20 degC."""
        if self.thickness is None:
            return self.resistance or 0.0
        return self.thickness / self.properties_at(ROOM_TEMPERATURE)[0]

    @property
    def heat_capacity(self) -> float:
        """rho c L in J/(m2 K), with any studs' share, and at 20 degC; zero if massless."""
        heat = self.properties_at(ROOM_TEMPERATURE)[1]
        own = (self.thickness or 0.0) * (self.density or 0.0) * heat
        return self.studs.mean_heat_capacity(self.thickness, own) if self.studs else own

    def properties_at(self, T: float) -> tuple[float, float]:
        """Return the conductivity and the specific heat, latent heat included, just above `T` K."""
        k, c = self.conductivity or 0.0, self.specific_heat or 0.0
        if self.enthalpy:
            c = curves.tangent(self.enthalpy, T)[1]
        elif self.melting_range and self.melting_range[0] <= T < self.melting_range[1]:
            c += (self.latent_heat or 0.0) / (self.melting_range[1] - self.melting_range[0])
        return curves.tangent(k, T)[0] if isinstance(k, tuple) else k, c

    def linearised(self, T: float) -> "Layer":
        """Return the linear layer that acts as this one does in small swings just above `T` K."""
        if not self.nonlinear_key:
            return self
        k, c = self.properties_at(T)
        if self._rests_at(T):
            c = self.specific_heat or min(c, curves.sensible_slope(self.enthalpy or ()))
        c = min(c, QUANTITIES["specific_heat"].most)
        return Layer(self.thickness, k, self.density, c, name=self.name, slices=self.slices)

    def _rests_at(self, T: float) -> bool:
        """Whether its curves lie apart just above `T` K, so that small swings melt nothing."""
        if not self.hysteresis_key:
            return False
        pairs = (self.enthalpy, self.melting_range), (self.freezing_enthalpy, self.freezing_range)
        melting, freezing = (
            liquid_curve(table) if table else tuple(zip(ends or (), (0.0, 1.0), strict=True))
            for table, ends in pairs
        )
        return curves.tangent(freezing, T + 1e-6)[0] > curves.tangent(melting, T + 1e-6)[0]
