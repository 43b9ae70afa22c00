"""wallfmu materials"""

import json
from argparse import ArgumentParser, Namespace

from ..model.materials import SOURCES, material_properties, materials_with
from .common import print_table

_HEADS = ["material", "source", "conductivity", "density", "specific heat"]
_UNITS = ["", "", "W/(m K)", "kg/m3", "J/(kg K)"]
EXAMPLES = ["insulation", "--json"]


def declare(parser: ArgumentParser) -> None:
    """Add the arguments."""
    about = "list only those with this in a name or group"
    parser.add_argument("words", nargs="*", metavar="WORD", help=about)
    parser.add_argument("--json", action="store_true", help="print JSON, in SI units")


def run(arguments: Namespace) -> None:
    """Print the table, or the rows that hold a word."""
    word = " ".join(arguments.words)
    rows = materials_with(word)
    if not rows:
        material_properties(word)  # refuses it, with the nearest names
    if arguments.json:
        print(json.dumps([row._asdict() for row in rows], indent=2))
        return
    table = [
        [", ".join([name, *others]), source, *(f"{value:g}" for value in properties)]
        for name, others, _, *properties, source, _ in rows
    ]
    print_table([_HEADS, _UNITS, *table], 2)
    print()
    for source in dict.fromkeys(row.source for row in rows):
        print(f"{source}: {SOURCES[source]}")
    print("--json also names each row as its source does.")
