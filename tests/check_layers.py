"""Checks that each #include follows the layers of docs/architecture.md, and that no folder holds too many files."""
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

LANGUAGES = ("shtriped", "pipe", "sts", "sahutorepol")
# Lowest first. A folder may use itself and the rows before its own.
LAYERS = [("include",), ("platform",), ("common",), LANGUAGES, ("tools",), ("driver", "embed", "web")]
# The npm package is the command line in WebAssembly.
EXTRA_USES = {"web/node": "driver"}
ROOMS = ["quirks", "syntax", "analysis", "runtime", "library", "compiler", "vm", "generator", "language"]
GENERATOR_USES = {"quirks", "syntax", "generator"}
MOST_FILES = 30

MAY_USE_THE_SYSTEM = {"platform", "driver"}
# ISO C++ has no dot in a header's name. These parts of it need threads, signals, a terminal or a file system.
NOT_PORTABLE = {"barrier", "condition_variable", "csignal", "filesystem", "fstream", "future", "iostream", "latch",
                "mutex", "semaphore", "shared_mutex", "stop_token", "thread"}
PORTABLE_LIBRARIES = ("argon2.h", "boost/", "esokit/", "fmt/", "nlohmann/", "openssl/", "sodium.h", "tao/")
# The public API takes a std::stop_token, and paths as std::filesystem has them.
PUBLIC_API = {"embed", "include"}

INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')


def room_of(path: PurePosixPath) -> str:
    return path.parts[1].partition(".")[0]


def fault_within_language(user: PurePosixPath, used: PurePosixPath) -> str | None:
    room, used_room = room_of(user), room_of(used)
    if room not in ROOMS or used_room not in ROOMS:
        return f"a language has only these rooms: {', '.join(ROOMS)}"
    if ROOMS.index(used_room) > ROOMS.index(room) or (room == "generator" and used_room not in GENERATOR_USES):
        return f"{room} may not use {used_room}"
    return None


def fault_in_own_include(user: PurePosixPath, used: PurePosixPath) -> str | None:
    top, used_top = user.parts[0], "include" if used.parts[0] == "esokit" else used.parts[0]
    rows = {folder: row for row, folders in enumerate(LAYERS) for folder in folders}
    if used.suffix == ".inc" or EXTRA_USES.get("/".join(user.parts[:2])) == used_top:
        return None
    if used_top not in rows or ".." in used.parts:
        return "name a header by its path from the project's root"
    if top == used_top:
        return fault_within_language(user, used) if top in LANGUAGES else None
    if rows[used_top] >= rows[top]:
        return f"{top} may not use {used_top}"
    if used_top == "platform" and len(used.parts) > 2 and top != "driver":
        return f"{top} may use the platform's interface, but not one of its implementations"
    if used_top in LANGUAGES and top != "embed" and room_of(used) != "language":
        return f"{top} may know a language only through its language.hpp"
    return None


def fault_in_system_include(user: PurePosixPath, header: str) -> str | None:
    is_standard = "." not in header and (header not in NOT_PORTABLE or user.parts[0] in PUBLIC_API)
    if is_standard or header.startswith(PORTABLE_LIBRARIES) or user.parts[0] in MAY_USE_THE_SYSTEM:
        return None
    return "only platform/ and driver/ may use the system's headers, threads or signals"


def faults_in(root: Path) -> Iterator[str]:
    files = sorted(path for row in LAYERS for top in row for path in (root / top).rglob("*.[ch]pp")
                   if "node_modules" not in path.parts)
    for folder, count in Counter(path.parent for path in files).items():
        if count > MOST_FILES:
            yield f"{folder.relative_to(root)}: {count} source files, but a folder holds at most {MOST_FILES}"
    for path in files:
        user = PurePosixPath(path.relative_to(root))
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if not (match := INCLUDE.match(line)):
                continue
            quote, header = match.groups()
            fault = fault_in_own_include(user, PurePosixPath(header)) if quote == '"' else fault_in_system_include(user, header)
            if fault:
                yield f"{user}:{number}: {header}: {fault}"


def main() -> int:
    faults = list(faults_in(Path(__file__).resolve().parents[1]))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
