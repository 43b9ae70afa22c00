"""Libraries from C: by zig for any platform, or else by the machine's compiler for its own."""

import platform as host
import shutil
import struct
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from ...base.errors import WallError
from ..contents import Files, digest, source_bytes
from .cache import cached

COMPILED = ("fmi2.c",)
# Each FMI platform's file suffix and zig targets.
PLATFORMS = {
    "linux64": (".so", ("x86_64-linux-gnu.2.17",)),
    "win64": (".dll", ("x86_64-windows-gnu",)),
    "darwin64": (".dylib", ("x86_64-macos.11.0", "aarch64-macos.11.0")),
}
# No fused multiply-add, so that every processor rounds alike.
FLAGS = "-std=c99 -O3 -ffp-contract=off -shared -fPIC -fvisibility=hidden -s -DDISABLE_PREFIX"
# zig would take ten seconds to build a support library, of which the link shows that we need none.
BARE_UNIX = ["-lm", "-rtlib=none", "-Wl,--no-undefined"]
WINDOWS_RUNTIME = ("heap", "math", "private", "stdio", "string")  # the parts that we call


def own_platform() -> str | None:
    """Return FMI 2.0's name for this machine, if it has one."""
    own = {"linux": "linux64", "win32": "win64", "darwin": "darwin64"}.get(sys.platform)
    return own if own == "darwin64" or host.machine().lower() in ("x86_64", "amd64") else None


def can_build_native() -> bool:
    """Say whether there is a compiler for this machine. It is looked for, and not run."""
    return bool(own_platform() and (_zig() or _machines_compiler()))


def fmi_headers() -> Path:
    """Find the FMI headers that FMPy ships. The standard leaves them out of an FMU."""
    spec = find_spec("fmpy")
    assert spec and spec.origin, "FMPy is a dependency"
    return Path(spec.origin).with_name("c-code")


def compiled(sources: Files, platform: str, name: str) -> bytes:
    """Return the library `name` for an FMI platform, from the cache if it is there."""
    if program := _zig():
        zig = [sys.executable, "-m", "ziglang", "cc", "-target"]
        commands = [[*zig, target] for target in PLATFORMS[platform][1]]
        linked = ["windows.c", *bare_windows()] if platform == "win64" else BARE_UNIX
    elif platform == own_platform() and (program := _machines_compiler()):
        commands, linked = [[program]], ["-lm"]
    else:
        other = "cc, clang or gcc, or " * (platform == own_platform())
        raise WallError(
            f"a native FMU for {platform} needs {other}the extra 'native', which brings a "
            'compiler. In the wallfmu folder, run: pip install ".[native]"'
        )
    files = {Path(path).name: content for path, content in sources.items()}
    files |= {path.name: source_bytes(path) for path in fmi_headers().glob("fmi2*.h")}
    options, found = [*FLAGS.split(), *COMPILED, "-o", name, *linked], Path(program).stat()
    how = (Path(program).resolve(), found.st_size, found.st_mtime_ns, platform, options)
    return cached(
        digest(files | {"how": ascii(how).encode()}),
        lambda: _universal([_compile(files, command, options, name) for command in commands]),
    )


def bare_windows() -> list[str]:
    """Give zig's options to link with Windows's own C runtime, and not MinGW's on top of it.

    zig would take five minutes to build that one.
    """
    headers = Path(str(_zig())).with_name("lib") / "libc/include/any-windows-any"
    own = ["-nostdlib", "-rtlib=compiler-rt", "-D__USE_MINGW_ANSI_STDIO=0", f"-isystem{headers}"]
    return own + [f"-lapi-ms-win-crt-{part}-l1-1-0" for part in WINDOWS_RUNTIME]


def _zig() -> str | None:
    spec = find_spec("ziglang")
    return spec.origin if spec else None


def _machines_compiler() -> str | None:
    return next(filter(None, map(shutil.which, ("cc", "clang", "gcc"))), None)


def _compile(files: Files, command: list[str], options: list[str], name: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        for path, content in files.items():
            Path(folder, path).write_bytes(content)
        done = subprocess.run(command + options, cwd=folder, capture_output=True)
        if done.returncode:
            text = (done.stdout + done.stderr).decode(errors="replace").strip()[-2000:]
            raise WallError(f"the compiler failed ({command[-1]}):\n{text}")
        return Path(folder, name).read_bytes()


def _universal(libraries: list[bytes]) -> bytes:
    """Join Mach-O libraries in one file, since FMI 2.0 has one folder for both kinds of Mac."""
    if len(libraries) == 1:
        return libraries[0]
    alignment = 14  # as a power of two
    page = 2**alignment
    header, body = struct.pack(">II", 0xCAFEBABE, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<II", library, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(library), alignment)
        body += library
    return header.ljust(page, b"\0") + body
