"""A wall as frozen data, checked once when made. Units are SI; layers run outside to inside."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from ..base.errors import WallError, located, quoted, warn
from ..base.ranges import checked, temperature, whole
from ..base.records import checked_name, choice, flag, listed, store
from .boundary import USUAL_FILMS as USUAL_FILMS
from .boundary import Boundary as Boundary
from .boundary import film_doubt
from .kinds import fit_for, supports
from .layer import MATERIAL_KEYS as MATERIAL_KEYS
from .layer import MAX_SLICES as MAX_SLICES
from .layer import Layer as Layer
from .studs import thickness_for

MESH_METHODS = ("explicit", "implicit", "crank-nicolson")
METHODS = ("exact", "differential-difference", *MESH_METHODS)
LUMPINGS = ("conventional", "optimized")

MAX_LAYERS = 200
MAX_SOURCES = 32
MAX_PROBES = 200


@dataclass(frozen=True, kw_only=True)
class Source:
    """Heat put in on the plane after layer `interface`, or spread evenly through `layer`."""

    interface: int | None = None
    layer: int | None = None

    def __post_init__(self) -> None:
        if (self.interface is None) == (self.layer is None):
            raise WallError("a source takes either interface or layer")
        key = "layer" if self.interface is None else "interface"
        store(self, key, whole(key, getattr(self, key), MAX_LAYERS))


@dataclass(frozen=True)
class Probe:
    """A temperature inside a layer, counted from the layer's outer side.

    `position` is a fraction of the thickness; a semi-infinite layer takes `depth` (m) instead.
    """

    layer: int
    position: float | None = None
    _: KW_ONLY
    depth: float | None = None

    def __post_init__(self) -> None:
        store(self, "layer", whole("layer", self.layer, MAX_LAYERS))
        if (self.position is None) == (self.depth is None):
            raise WallError("a probe takes either position or, in a semi-infinite layer, depth")
        key = "depth" if self.position is None else "position"
        store(self, key, checked(key, getattr(self, key)))


@dataclass(frozen=True, init=False)
class Wall:
    """Layers from outside to inside, what drives their faces, and how to solve them.

    The arguments are the keys of a wall file. `area` is in m2 and `T_start` in K, unless a text
    such as "20 degC". Make a changed copy with `dataclasses.replace`.
    """

    layers: tuple[Layer, ...]
    name: str
    area: float
    method: str
    lumping: str
    T_start: float
    steady_start: bool
    ramp_inputs: bool
    outside: Boundary
    inside: Boundary
    sources: tuple[Source, ...]
    probes: tuple[Probe, ...]

    def __init__(
        self,
        layers: Sequence[Layer],
        *,
        name: str = "Wall",
        area: float | str = 1.0,
        method: str = "exact",
        lumping: str = "conventional",
        T_start: float | str = 293.15,
        steady_start: bool = False,
        ramp_inputs: bool = False,
        outside: Boundary = Boundary(),
        inside: Boundary = Boundary(),
        sources: Sequence[Source] = (),
        probes: Sequence[Probe] = (),
    ) -> None:
        store(self, "layers", listed("layers", layers, Layer, MAX_LAYERS))
        store(self, "name", checked_name(name) or "Wall")
        store(self, "area", checked("area", area))
        store(self, "method", choice("method", method, METHODS))
        store(self, "lumping", choice("lumping", lumping, LUMPINGS))
        store(self, "T_start", temperature("T_start", T_start))
        store(self, "steady_start", flag("steady_start", steady_start))
        store(self, "ramp_inputs", flag("ramp_inputs", ramp_inputs))
        for side, boundary in (("outside", outside), ("inside", inside)):
            if not isinstance(boundary, Boundary):
                raise WallError(f"{side} must be a Boundary, not {quoted(boundary)}")
            store(self, side, boundary)
        store(self, "sources", listed("sources", sources, Source, MAX_SOURCES))
        store(self, "probes", listed("probes", probes, Probe, MAX_PROBES))
        self._check_layers()
        self._check_boundaries()
        self._check_studs()
        if self.method != "exact":
            fit_for(self, "another method", f'method "{self.method}"')
        for number, source in enumerate(self.sources, 1):
            with located(f"source {number}"):
                self._check_source(source)
        for number, probe in enumerate(self.probes, 1):
            with located(f"probe {number}"):
                self._check_probe(probe)

    @property
    def semi_infinite(self) -> bool:
        """Whether the last layer has no far side, and the wall no inside face."""
        return self.layers[-1].semi_infinite

    @property
    def kinds(self) -> dict[str, str]:
        """The kinds of model that it is of, each with what makes it so, as a message says it."""
        kinds: dict[str, str] = {}
        for number, layer in enumerate(self.layers, 1):
            if layer.studs:
                kinds.setdefault("studs", f"a wall with studs (layer {number})")
            if key := layer.nonlinear_key:
                label = layer_label(number, layer.name)
                kinds.setdefault("nonlinear", f"{label} is nonlinear by its {key}")
        kinds = kinds or {"layers": ""}
        for side, face in self.faces.items():
            if face.emissivity is not None:
                kinds.setdefault("radiation", f"the {side} face radiates by its emissivity")
            if face.variable_h:
                kinds.setdefault("varying film", f"the {side} film is an input")
        return kinds

    @property
    def has_studs(self) -> bool:
        """Whether any layer has studs, so that heat flows in two dimensions."""
        return any(layer.studs for layer in self.layers)

    @property
    def has_nonlinear_layers(self) -> bool:
        """Whether any layer melts, or has a conductivity that varies."""
        return any(layer.nonlinear_key for layer in self.layers)

    @property
    def radiates(self) -> bool:
        """Whether any face has an emissivity."""
        return any(face.emissivity is not None for face in self.faces.values())

    def linearised(self, T: float | str | None = None) -> "Wall":
        """Return the linear wall that acts as this one does in small swings about `T`.

        Args:
            T: In K, or a text such as "22 degC". By default it is `T_start`, where `U_value`,
                `resistance` and `heat_capacity` hold too.

        >>> wax = Layer(0.01, 0.2, 800, 1200, latent_heat=26000, melting_range=(294, 296))
        >>> Wall([wax]).linearised(295).layers[0].specific_heat
        14200.0
        """
        if supports(self, "a state space"):
            return self
        at = self.T_start if T is None else temperature("T", T)
        layers = tuple(layer.linearised(at) for layer in self.layers)
        outside, inside = self.outside.linearised(at), self.inside.linearised(at)
        return replace(self, layers=layers, outside=outside, inside=inside)

    @property
    def faces(self) -> dict[str, Boundary]:
        """The boundary of each face that exists, by "outside" and "inside"."""
        if self.semi_infinite:
            return {"outside": self.outside}
        return {"outside": self.outside, "inside": self.inside}

    @property
    def resistance(self) -> float:
        """The sum over all layers, without films, in m2 K/W; with studs, what `U_value` implies."""
        if self.has_studs:
            return 1 / self.U_value - self.outside.film_resistance - self.inside.film_resistance
        return sum(layer.linearised(self.T_start).thermal_resistance for layer in self.layers)

    @property
    def U_value(self) -> float:
        """1/(resistance + 1/h at each convective face), in W/(m2 K); with studs, solved in 2D."""
        if self.has_studs:
            from .drawing.bay import U_value  # it needs numpy, and no FMU holds a wall with studs

            return U_value(self)
        outside, inside = (face.linearised(self.T_start) for face in (self.outside, self.inside))
        return 1 / (self.resistance + outside.film_resistance + inside.film_resistance)

    @property
    def heat_capacity(self) -> float:
        """The sum over all layers, in J/(m2 K)."""
        return sum(layer.linearised(self.T_start).heat_capacity for layer in self.layers)

    def with_films(
        self, outside: float | str | None = None, inside: float | str | None = None
    ) -> "Wall":
        """Return a copy that meets the air through surface heat transfer coefficients (films).

        With no value, a face that is given its surface temperature gets ISO 6946's film, and a
        face that has a film or is given a heat flow stays as it is.

        Args:
            outside, inside: The film of that face, in W/(m2 K).

        >>> round(Wall([Layer(resistance=2.0)]).with_films().U_value, 4)
        0.4609
        """
        if inside is not None and self.semi_infinite:
            raise WallError("inside: a semi-infinite wall has no inside face")
        faces: dict[str, Any] = {}
        for (side, face), h in zip(self.faces.items(), (outside, inside), strict=False):
            if h is not None or face.kind == "temperature":
                film: Any = USUAL_FILMS[side] if h is None else h
                with located(side):
                    faces[side] = replace(face, kind="convection", h=film)
                if doubt := film_doubt(h):
                    warn(f"{self.name}: {side}: {doubt}")
        return replace(self, **faces)

    def with_U_value(self, U_value: float | str, layer: int) -> "Wall":
        """Return a copy in which one layer is as thick as gives the wall this U-value.

        Args:
            U_value: In W/(m2 K). It counts the films that the wall has, and no others.
            layer: The layer's number, from 1 at the outside.

        >>> wall = Wall([Layer(0.1, material="mineral wool")]).with_films()
        >>> round(wall.with_U_value(0.2, layer=1).layers[0].thickness, 4)
        0.1932
        """
        target = checked("U_value", U_value)
        wall = self._sized(target, layer)
        if not any(face.h for face in self.faces.values()):
            usual = 1 / (1 / target + sum(1 / h for h in USUAL_FILMS.values()))
            warn(
                f"{self.name}: the wall has no surface films, so layer {layer} is sized for a "
                f"U-value of {target:g} from surface to surface, which with the usual films is "
                f'{usual:.3g} W/(m2 K). To count them, give both faces boundary = "convection"'
            )
        return wall

    def _sized(self, target: float, layer: int) -> "Wall":
        layers = list(self.layers)
        sized = layers.pop(whole("layer", layer, len(layers)) - 1)
        if self.semi_infinite:
            raise WallError("a semi-infinite wall has no U_value")
        conductivity = sized.properties_at(self.T_start)[0]
        if sized.massless:
            raise WallError(f"layer {layer} is massless, and has no thickness to find")
        if self.has_studs:

            def made(thickness: float) -> Wall:
                changed = replace(sized, thickness=thickness)
                return replace(self, layers=(*layers[: layer - 1], changed, *layers[layer - 1 :]))

            thinnest = 3 * (sized.studs.gauge or 0.0) if sized.studs else 0.0
            guess = conductivity / target
            return made(thickness_for(target, lambda size: made(size).U_value, guess, thinnest))
        films = sum(face.linearised(self.T_start).film_resistance for face in self.faces.values())
        rest = films + sum(other.linearised(self.T_start).thermal_resistance for other in layers)
        if rest >= 1 / target:
            raise WallError(
                f"U_value must be below {1 / rest:.4g} W/(m2 K), which the wall has without this "
                f"layer, not {target:g}"
            )
        layers.insert(layer - 1, replace(sized, thickness=(1 / target - rest) * conductivity))
        return replace(self, layers=tuple(layers))

    def _check_layers(self) -> None:
        if not self.layers:
            raise WallError("a wall needs at least one layer")
        for number, layer in enumerate(self.layers[:-1], 1):
            if layer.semi_infinite:
                place = layer_label(number, layer.name)
                raise WallError(f"{place}: thickness may be inf on the last layer only")
        if sum(layer.slices or 0 for layer in self.layers) > MAX_SLICES:
            raise WallError(f"slices add up to more than the limit of {MAX_SLICES}")

    def _check_boundaries(self) -> None:
        if self.semi_infinite:
            if self.inside != Boundary():
                raise WallError("inside: a semi-infinite wall has no inside face")
            if self.steady_start:
                raise WallError("steady_start: a semi-infinite wall has no steady state")
        elif self.outside.kind == self.inside.kind == "heat_flow":
            cause = "with heat flow on both faces"
            if self.steady_start:
                raise WallError(f"steady_start: {cause} a wall has no steady state")
            if not self.heat_capacity:
                raise WallError(f"{cause} a wall needs a layer with mass")
            if self.method == "differential-difference" and self.lumping == "optimized":
                raise WallError(
                    f'lumping: "optimized" does not conserve energy, so {cause} '
                    "the wall's temperature would drift"
                )

    def _check_studs(self) -> None:
        spacings = [(n, x.studs.spacing) for n, x in enumerate(self.layers, 1) if x.studs]
        if not spacings:
            return
        first, spacing = spacings[0]
        for number, other in spacings:
            if not math.isclose(other, spacing):
                raise WallError(
                    f"layers {first} and {number}: studs must share one spacing, not {spacing:g} "
                    f"and {other:g} m; crossed battens are three-dimensional, and cannot be solved"
                )
        framed, cause = self.kinds["studs"], None
        fit_for(self, "studs", framed)
        if any(layer.slices for layer in self.layers):
            cause = "chooses its own mesh, and takes no slices"
        elif self.semi_infinite:
            cause = "cannot be semi-infinite; give the last layer a thickness"
        elif self.outside.kind == self.inside.kind == "heat_flow":
            cause = "needs a temperature or convection on one face, not heat flow on both"
        if cause:
            raise WallError(f"{framed} {cause}")

    def _check_source(self, source: Source) -> None:
        if source.interface is not None:
            if len(self.layers) == 1:
                raise WallError("a wall of one layer has no interface")
            whole("interface", source.interface, len(self.layers) - 1)
            return
        layer = self.layers[whole("layer", source.layer, len(self.layers)) - 1]
        if layer.semi_infinite:
            raise WallError(
                f"layer {source.layer} is semi-infinite; heat cannot be spread through it"
            )

    def _check_probe(self, probe: Probe) -> None:
        layer = self.layers[whole("layer", probe.layer, len(self.layers)) - 1]
        if layer.semi_infinite and probe.depth is None:
            raise WallError(f"layer {probe.layer} is semi-infinite; give depth (m), not position")
        if not layer.semi_infinite and probe.position is None:
            raise WallError(f"layer {probe.layer} is finite; give position (0 to 1), not depth")


def layer_label(number: int, name: object) -> str:
    """Name a layer in a message, such as "layer 2 ('wool')"."""
    return f"layer {number} ({quoted(name)})" if name else f"layer {number}"
