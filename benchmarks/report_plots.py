"""The comparisons of the report's Figures 1 to 14, drawn from our results."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from report_cases import SPAN, Case

Curve = Callable[[Case], np.ndarray]
CURVES: dict[str, tuple[Curve, str, str]] = {
    "optimized": (Case.lumped, "tab:blue", "differential-difference, optimized"),
    "conventional": (
        lambda case: case.lumped("conventional"),
        "tab:green",
        "differential-difference, conventional",
    ),
    "grid": (Case.grid, "tab:red", "explicit"),
}


def draw(path: Path, title: str, cases: Sequence[Case], curves: Sequence[str]) -> None:
    """Draw a column for each step: the flows above, their errors below."""
    figure = Figure((9, 4.6))
    figure.subplots_adjust(0.1, 0.17, 0.98, 0.87, wspace=0.08, hspace=0.08)
    figure.suptitle(title, fontsize=11)
    above, below = figure.subplots(2, len(cases), sharex=True, sharey="row")
    end = SPAN if cases[0].ratio > 0.2 else 1.0  # by then a step's response has settled
    for flows, errors, case in zip(above, below, cases, strict=True):
        shown = case.times[1:] <= end
        times, true = case.times[1:][shown], case.true()[shown]
        fine, count = case._replace(ratio=0.005), round(end / 0.005)
        flows.plot(fine.times[1:][:count], fine.true()[:count], "k", lw=1, label="true solution")
        for curve, colour, label in map(CURVES.get, curves):
            values = curve(case)[shown]
            style = {"color": colour, "marker": "o" * (len(times) < 50), "ms": 3, "lw": 0.9}
            flows.plot(times, values, label=label, **style)
            errors.plot(times, 100 * (values - true), **style)
        flows.set_title(f"Step of {case.ratio:g} RC = {case.seconds[1] / 60:.3g} min", fontsize=9)
        errors.set_xlabel(f"Time, in RC = {case.seconds[1] / case.ratio / 3600:.3g} h")
        flows.grid(alpha=0.3)
        errors.grid(alpha=0.3)
    above[0].set_ylabel("Heat flow /\nsteady flow at 1 K")
    below[0].set_ylabel("Error, % of\nthat steady flow")
    figure.legend(loc="lower center", ncols=4, fontsize=8, frameon=False, handles=above[0].lines)
    figure.savefig(path, dpi=90)
