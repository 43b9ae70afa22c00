"""What a pythonfmu FMU holds: pythonfmu's wrapper and classes, and a private copy of the engine."""

from importlib import metadata
from pathlib import Path

from .contents import Files, digest, source_bytes

TOOL = "PythonFMU"
NEEDS = "It runs in a host process that has Python 3.11 or later and numpy."

# The slave and all that it imports.
_BUNDLED = (
    "errors.py quantities.py wall.py formats/wall_table.py "
    "fmi/slave.py fmi/variables.py fmi/workarounds.py "
    "conduction/arrays.py conduction/basis.py conduction/chain.py conduction/films.py "
    "conduction/lumping.py conduction/mesh.py conduction/modes.py conduction/profile.py "
    "conduction/schemes.py conduction/signals.py conduction/stepper.py"
)
_ENTRY = '''"""The module that pythonfmu loads. It runs again at each instantiation."""

from {package}.fmi.slave import WallSlave
from {package}.fmi.workarounds import keep_alive

keep_alive(globals())
'''


def python_files(identifier: str) -> Files:
    """Lay out the runtime as pythonfmu's builder does.

    That builder is not called: it imports the script into the building process, and dates its
    archive. All FMUs of a host share one interpreter, so the names of our modules carry a hash
    of their code, and FMUs of different releases cannot run each other's.
    """
    # Not by import: once the process has run any pythonfmu FMU, that finds the copy inside it.
    installed = metadata.distribution("pythonfmu")
    root, theirs = Path(__file__).parents[1], Path(str(installed.locate_file("pythonfmu")))
    engine = {name: source_bytes(root / name) for name in _BUNDLED.split()}
    engine |= {f"{folder}__init__.py": b"" for folder in ("", "conduction/", "fmi/", "formats/")}
    package = f"wallfmu_{digest(engine | {'entry': _ENTRY.encode()})[:16]}"
    files = {f"resources/{package}/{name}": content for name, content in engine.items()}
    files[f"resources/{package}_entry.py"] = _ENTRY.format(package=package).encode()
    files["resources/slavemodule.txt"] = f"{package}_entry".encode()
    for module in theirs.glob("*.py"):
        files[f"resources/pythonfmu/{module.name}"] = source_bytes(module)
    for binary in theirs.glob("resources/binaries/*/*"):
        files[f"binaries/{binary.parent.name}/{identifier}{binary.suffix}"] = binary.read_bytes()
    licence = installed.read_text("licenses/LICENSE")
    assert licence, "pythonfmu's wheel carries its licence"
    return files | {"documentation/licenses/pythonfmu.txt": licence.encode()}
