"""documentation/index.html, the FMU's own page."""

from collections.abc import Iterable, Sequence
from html import escape

from ..conduction.signals import Ports
from ..model.wall import MATERIAL_KEYS, Layer
from ..version import __version__
from .variables import Variable

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<title>{name}</title>
<style>
body {{ font: 15px/1.5 sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em; }}
table {{ border-collapse: collapse; }}
th, td {{ border-bottom: 1px solid #ccc; padding: 0.2em 1em 0.2em 0; text-align: left; }}
</style>
</head>
<body>
<h1>{name}</h1>
<p>{about} Made with wallfmu {version}. {needs}</p>
<h2>Sign convention</h2>
<p><strong>Heat flow is positive into the wall at every face</strong>, as on a Modelica heat port.
Flows are in W for the whole area, and temperatures in K.</p>
<p>{time}</p>
{layers}<h2>Variables</h2>
<p>Every parameter can be set until {closing} ends.</p>
{variables}
</body>
</html>
"""
_STEPPED = """Inputs are held over a step, and the flow outputs are the step's mean. With
<code>ramp_inputs</code>, inputs move linearly to the values just set, and flows are those at the
step's end. Temperatures are always those at the step's end. Any positive step is allowed."""
_CONTINUOUS = """This FMU is for Model Exchange: your solver integrates the states, and all outputs
are instantaneous. The equations are stiff, so take an implicit solver."""
_PROPERTIES = ("Conductivity, W/(m K)", "Density, kg/m3", "Specific heat, J/(kg K)")
_LAYER_HEADS = ("Layer", "Name", "Thickness, m", *_PROPERTIES, "Resistance, m2 K/W")


def documentation_page(
    ports: Ports, table: list[Variable], layers: Sequence[Layer], needs: str
) -> bytes:
    """Write the page; `needs` is a sentence on what the FMU needs of its host."""
    stack = (
        (number, x.name, *(getattr(x, key) for key in MATERIAL_KEYS), x.thermal_resistance)
        for number, x in enumerate(layers, 1)
    )
    rows = ((v.name, v.causality, v.unit, v.start, v.description) for v in table)
    continuous = any(variable.causality == "local" for variable in table)
    return _PAGE.format(
        time=_CONTINUOUS if continuous else _STEPPED,
        closing="the first step" if continuous else "initialisation",
        name=escape(ports.name),
        about=escape(ports.about),
        version=__version__,
        needs=needs,
        layers=f"<h2>Layers, from outside to inside</h2>\n{_table(_LAYER_HEADS, stack)}\n"
        * bool(layers),
        variables=_table(("Name", "Causality", "Unit", "Start", "Description"), rows),
    ).encode()


def _table(heads: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    def text(cell: object) -> str:
        return "" if cell is None else f"{cell:g}" if isinstance(cell, float) else escape(str(cell))

    lines = ["".join(f"<th>{head}</th>" for head in heads)]
    lines += ["".join(f"<td>{text(cell)}</td>" for cell in row) for row in rows]
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"
