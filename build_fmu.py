"""Build FMUs into dist/: python build_fmu.py [WALL ...]. With no argument, all walls in models/."""

import sys
from pathlib import Path

from wallfmu.cli import main

if __name__ == "__main__":
    if any(argument.startswith("-") for argument in sys.argv[1:]):
        sys.exit(f"{__doc__}\nFor options, use: wallfmu build --help")
    walls = list(map(Path, sys.argv[1:])) or sorted(Path(__file__).parent.glob("models/*.toml"))
    if len({wall.stem for wall in walls}) < len(walls):
        sys.exit(
            "build_fmu.py: two wall files have the same name, so one FMU would replace the other"
        )
    sys.exit(max(main(["build", str(wall), "-o", f"dist/{wall.stem}.fmu"]) for wall in walls))
