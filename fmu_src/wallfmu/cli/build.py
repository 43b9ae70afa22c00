"""wallfmu build"""

from argparse import ArgumentParser, Namespace
from textwrap import fill

from ..base.errors import located
from ..fmi.archive import description_of
from ..fmi.description import identifier
from ..fmi.native.compiler import PLATFORMS
from ..fmi.package import DEFAULT_RUNTIME, INTERFACES, RUNTIMES, build_fmu
from ..fmi.python.runtime import NEEDS
from ..formats.output import check_apart, in_folder
from .common import add_output, add_states, add_wall, chosen_wall

EXAMPLES = [
    "models/facade.toml -o facade.fmu",
    "models/facade.toml --interface model-exchange",
    "models/facade.toml --runtime native --platform all",
]


def declare(parser: ArgumentParser) -> None:
    """Add the arguments."""
    add = parser.add_argument
    add_wall(parser)
    add_output(parser, "OUT.fmu", "a file or a folder (default: here)")
    about = "co-simulation (default) steps itself; model-exchange is native, for Modelica"
    add("--interface", choices=INTERFACES, default="co-simulation", help=about)
    add_states(parser)
    about = "python (default) needs Python in the host; native is plain C (default on macOS)"
    add("--runtime", choices=RUNTIMES, help=about)
    about = f"of a native FMU: {', '.join(PLATFORMS)} or all (default: this machine's)"
    names = [*PLATFORMS, "all"]
    add("--platform", nargs="+", action="extend", choices=names, metavar="P", help=about)


def run(arguments: Namespace) -> None:
    """Build the FMU, and list its signals."""
    wall = chosen_wall(arguments)
    path = in_folder(arguments.output or ".", f"{identifier(wall.name)}.fmu")
    check_apart([path], [arguments.wall])
    continuous = arguments.interface == "model-exchange"
    runtime = arguments.runtime or DEFAULT_RUNTIME
    options = {"interface": arguments.interface, "states": arguments.states}
    with located(arguments.wall):
        build_fmu(wall, path, runtime=runtime, platforms=arguments.platform or (), **options)
    description = description_of(path)
    runtime = "python" if description.find(".//SourceFiles") is None else "native"
    states = len(description.findall(".//Derivatives/Unknown"))
    how = f"Model Exchange with {states} states" if continuous else f"{wall.method} method"
    print(f"Wrote {path} ({how}, {runtime} runtime)")
    for causality in ("input", "output"):
        found = description.findall(f".//ScalarVariable[@causality='{causality}']")
        names = ", ".join(variable.attrib["name"] for variable in found)
        print(f"  {causality + 's:':8} {names}")
    if runtime == "python":
        print(fill(f"{NEEDS} With --runtime native, neither holds.", 100))
