"""What a coupled run did, for a program and in words."""

from dataclasses import dataclass, field
from pathlib import Path

from ..base.errors import quoted, warn
from ..base.units import KILOWATT_HOUR
from .worker.records import Residual

NOTABLE_RESIDUAL = 0.1  # W/m2, on a wall that does not vary
NOTABLE_GAP = 0.5  # K, on one that does


@dataclass(frozen=True)
class Outcome:
    """What a coupled run did. Printed, it is the summary that the command gives."""

    series: dict[str, Path]  # each coupled surface's file of temperatures and flows
    skipped: dict[str, str]  # each surface that was wanted but left to EnergyPlus, and why
    surface_gap: float  # K, the largest residual over its face's instant conductance
    comparison: dict[str, float | None] | None  # as in comparison.json
    flow_residual: float = 0.0  # W/m2, the most that EnergyPlus's flow differed from a wall's
    source_heat: dict[str, float] = field(default_factory=dict)  # J, by surface with a source
    varying: tuple[str, ...] = ()  # the surfaces whose walls melt, vary or are steered

    def __str__(self) -> str:
        lines = [
            f"Coupled {len(self.series)} surface(s). EnergyPlus's heat flows stayed within "
            f"{self.flow_residual:.3f} W/m2 of the walls'."
        ]
        if self.varying:
            lines.append(
                "Where a wall melts or varies, such a difference is made up in the next steps; "
                f"it moved no surface by more than about {self.surface_gap:.2f} K."
            )
        lines += [f"  Skipped {quoted(name)}: {reason}" for name, reason in self.skipped.items()]
        if self.source_heat:
            lines.append(
                f"The walls' heat sources gave {sum(self.source_heat.values()) / KILOWATT_HOUR:.1f}"
                " kWh. EnergyPlus's meters and tables do not count that; add it yourself."
            )
        if figures := self.comparison:
            heating, cooling = (_change(figures, load) for load in ("heating", "cooling"))
            lines.append(
                f"Against the untouched model: {heating}, {cooling}, "
                f"zone air {figures['zone_temperature_rms']:.3f} K rms."
            )
        return "\n".join(lines)


def _change(figures: dict[str, float | None], load: str) -> str:
    if figures[f"{load}_untouched"]:
        return f"{load} {figures[f'{load}_percent']:+.2f} %"
    return f"{load} from none" if figures[f"{load}_coupled"] else f"no {load} in either"


def warn_of_residuals(residuals: list[Residual]) -> None:
    """Name the surface with the largest residual, if that is more than its kind of wall has."""
    if broken := [r for r in residuals if not r.varies and r.flow > NOTABLE_RESIDUAL]:
        worst = max(broken, key=lambda residual: residual.flow)
        warn(
            f"the coupling check failed: EnergyPlus's flow into surface {quoted(worst.surface)} "
            f"differed from its wall's by {worst.flow:.2g} W/m2; something else may act on it"
        )
    if lagging := [r for r in residuals if r.varies and r.gap > NOTABLE_GAP]:
        worst = max(lagging, key=lambda residual: residual.gap)
        warn(
            f"surface {quoted(worst.surface)} changed so much within a step that a face was up to "
            f"{worst.gap:.2g} K off; take a shorter time step"
        )
