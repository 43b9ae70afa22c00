"""wallfmu modelica"""

from argparse import ArgumentParser, Namespace

from ..base.errors import WallError, located, quoted
from ..formats.file_kinds import is_building, is_fmu, naming_the_kind
from ..formats.walls.constructions import read_constructions
from ..formats.walls.loading import load
from ..modelica.folder import Folder
from .common import add_output, add_states, add_wall, print_table, with_options

EXAMPLES = [
    "-o modelica",
    "models/facade.toml models/phase_change.toml -o modelica",
    "MODEL.idf --all-constructions -o modelica",
]
_FOR_WALLS = "construction", "all_constructions", "films", "method", "lumping", "states"


def declare(parser: ArgumentParser) -> None:
    """Add the arguments."""
    add_wall(parser, ", a Model Exchange FMU", several=True)
    about = "take every opaque construction of an IDF or epJSON file"
    parser.add_argument("--all-constructions", action="store_true", default=None, help=about)
    add_states(parser)
    add_output(parser, "DIR", "the folder to write into", required=True)


def run(arguments: Namespace) -> None:
    """Write the library, and what goes with each wall or FMU."""
    _check_options(arguments)
    folder = Folder(arguments.output)
    states = "auto" if arguments.states is None else arguments.states
    for path in arguments.wall:
        if is_fmu(path):
            folder.add_fmu(path)
        elif arguments.all_constructions and is_building(path):
            with naming_the_kind(path), located(path):
                for wall in read_constructions(path):
                    with located(f"construction {quoted(wall.name)}"):
                        folder.add_wall(with_options(wall, arguments), path, states)
        else:
            model = load(path, arguments.construction if is_building(path) else None)
            with located(path):
                folder.add_wall(with_options(model, arguments), path, states)
    folder.write(arguments.wall)
    for file, classes in folder.contents.items():
        print(f"Wrote {file}")
        print_table(list(classes.items()), 2)


def _check_options(arguments: Namespace) -> None:
    """Refuse an option that none of the files can follow."""
    for option in _FOR_WALLS:
        if getattr(arguments, option) is None:
            continue
        flag = f"--{option.replace('_', '-')}"
        if all(map(is_fmu, arguments.wall)):
            raise WallError(f"{flag} needs a wall; the library and an FMU are written as they are")
        if "construction" in option and not any(map(is_building, arguments.wall)):
            raise WallError(
                f"{arguments.wall[0]}: only an IDF or epJSON file has constructions to choose from"
            )
    if arguments.construction is not None and arguments.all_constructions:
        raise WallError("give either --construction or --all-constructions")
