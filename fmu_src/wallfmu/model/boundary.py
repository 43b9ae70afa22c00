"""What drives a wall's face. Units are SI."""

from dataclasses import dataclass, replace

from ..base.errors import WallError
from ..base.ranges import STEFAN_BOLTZMANN, checked
from ..base.records import choice, flag, store

BOUNDARIES = ("temperature", "heat_flow", "convection")
USUAL_FILMS = {"outside": 25.0, "inside": 7.7}  # W/(m2 K), ISO 6946's for a wall
SUSPECT_FILMS = (0.02, 1.0)  # W/(m2 K); surface resistances lie here, and still air has 3


def film_doubt(h: object) -> str:
    """Say so if a film that was given with no unit looks like a surface resistance."""
    if not (isinstance(h, int | float) and SUSPECT_FILMS[0] <= h < SUSPECT_FILMS[1]):
        return ""
    return (
        f"h is a heat transfer coefficient, and {h:g} looks like a surface resistance in m2 K/W; "
        f'if so, write h = {1 / h:.3g}, and if not, h = "{h:g} W/(m2 K)"'
    )


@dataclass(frozen=True)
class Boundary:
    """What drives a face: "temperature", "heat_flow", or "convection" through a film.

    `h` is the film coefficient in W/(m2 K). With `variable_h` it is an input that starts at `h`.
    With an `emissivity` the face also radiates, and `h` is convection alone.
    """

    kind: str = "temperature"
    h: float | None = None
    variable_h: bool = False
    emissivity: float | None = None

    def __post_init__(self) -> None:
        choice("boundary", self.kind, BOUNDARIES)
        flag("variable_h", self.variable_h)
        if self.kind == "convection":
            store(self, "h", checked("h", self.h))
            if self.emissivity is not None:
                store(self, "emissivity", checked("emissivity", self.emissivity))
        elif self.h is not None or self.variable_h or self.emissivity is not None:
            key = "h" if self.h is not None else "variable_h" if self.variable_h else "emissivity"
            raise WallError(
                f'{key} needs boundary = "convection", but the boundary is "{self.kind}"'
            )

    @property
    def film_resistance(self) -> float:
        """1/h in m2 K/W; zero with no film."""
        return 1 / self.h if self.h else 0.0

    def linearised(self, T: float) -> "Boundary":
        """Return it with its radiation at `T` K in the film: h + 4 emissivity sigma T^3."""
        if self.h is None or self.emissivity is None:
            return self
        film = self.h + 4 * self.emissivity * STEFAN_BOLTZMANN * T**3
        return replace(self, h=film, emissivity=None)
