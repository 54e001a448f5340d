"""Checks C++ without compiling it to code. BUILD is the folder of the preset `lint`.

    check_units.py warnings BUILD            the compiler, with strict warnings as errors, on the source
    check_units.py tidy BUILD FILE...        clang-tidy, on these files
    check_units.py includes BUILD FILE...    Clang, on each of these files by itself

Most of the time goes into system headers, so the first two read each target as one translation unit. A file that no
unit includes, such as an example, is checked by itself with the flags of its neighbours.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PUBLIC_HEADERS = ROOT / "cch_order/library/include"
SLOW_HEADERS = {"algorithm", "filesystem", "fmt/core.h", "functional", "nlohmann/json.hpp", "string", "vector"}
LEAST_USERS_OF_A_PRECOMPILED_HEADER = 3


def compile_commands(build: Path) -> dict[Path, list[str]]:
    entries = json.loads((build / "compile_commands.json").read_text())
    return {Path(entry["file"]): shlex.split(entry["command"]) for entry in entries}


def reached_from(units: list[Path]) -> set[Path]:
    """The units, and every file that they include by a quoted name."""
    reached: set[Path] = set()
    waiting = list(units)
    while waiting:
        file = waiting.pop().resolve()
        if file not in reached and file.is_file():
            reached.add(file)
            waiting += [ROOT / name for name in re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE)]
    return reached


def largest_first(units: list[Path]) -> list[Path]:
    return sorted(units, key=lambda unit: len(reached_from([unit])), reverse=True)


def warning_checks(build: Path) -> list[list[str]]:
    commands = compile_commands(build)
    return [[*commands[unit], "-fsyntax-only"] for unit in largest_first(list(commands)) if "-Werror" in commands[unit]]


def tidy_checks(build: Path, files: list[Path]) -> list[list[str]]:
    units = largest_first(list(compile_commands(build)))
    reached = reached_from(units)
    for file in sorted(files, key=lambda file: file.suffix):  # Sources first, since they bring their headers along.
        if file in reached:
            continue
        reached |= reached_from([file])
        if "routingkit" in file.relative_to(ROOT).parts:
            print(f"tidy: skipped {file.relative_to(ROOT)}, which needs ROADCUT_ROUTINGKIT")
        else:
            units.append(file)

    tidy = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", f"--extra-arg=-I{PUBLIC_HEADERS}",
            "--extra-arg=-Wno-everything", "--extra-arg=-UNDEBUG"]
    return [[*tidy, str(unit), *(["--", "-std=c99"] if unit.suffix == ".c" else ["-p", str(build)])] for unit in units]


def slow_headers_of(file: Path) -> tuple[str, ...]:
    texts = (reached.read_text() for reached in reached_from([file]))
    named = {name for text in texts for name in re.findall(r"^#include <(.+)>", text, re.MULTILINE)}
    return tuple(sorted(named & SLOW_HEADERS))


def include_checks(build: Path, files: list[Path], scratch: Path) -> list[list[str]]:
    """A file gets precompiled only headers that it includes anyway, so they hide no missing include."""
    words = " ".join(shlex.join(command) for command in compile_commands(build).values() if "-Werror" in command)
    flags = shlex.split(" ".join(dict.fromkeys(re.findall(r"(?<= )(?:'?-[DI]|-isystem )\S+", words))))
    clang = ["clang++", "-std=c++20", "-w", *flags, "-UNDEBUG", '-DROADCUT_VERSION="0"']

    users = defaultdict(list)
    for file in files:
        if file.suffix == ".cpp" or file.with_suffix(".cpp") not in files:
            users[slow_headers_of(file)].append(file)

    precompilations, checks = [], []
    for number, (headers, group) in enumerate(users.items()):
        precompiled = []
        if headers and len(group) >= LEAST_USERS_OF_A_PRECOMPILED_HEADER:
            header = scratch / f"{number}.h"
            header.write_text("".join(f"#include <{name}>\n" for name in headers))
            precompilations.append([*clang, "-fpch-instantiate-templates", "-xc++-header", str(header), "-o",
                                    f"{header}.pch"])
            precompiled = ["-include-pch", f"{header}.pch"]
        checks += [[*clang, *precompiled, "-fsyntax-only", "-xc++", str(file)] for file in group]
    count_failures(precompilations, build)  # One that fails makes its users fail.
    return checks


def passes(command: list[str], build: Path) -> bool:
    result = subprocess.run(command, cwd=build, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    return result.returncode == 0


def count_failures(commands: list[list[str]], build: Path) -> int:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(lambda command: passes(command, build), commands)).count(False)


def main() -> int:
    kind, build, files = sys.argv[1], Path(sys.argv[2]).resolve(), [Path(name).resolve() for name in sys.argv[3:]]
    with tempfile.TemporaryDirectory() as scratch:
        if kind == "includes":
            checks = include_checks(build, files, Path(scratch))
        else:
            checks = warning_checks(build) if kind == "warnings" else tidy_checks(build, files)
        failures = count_failures(checks, build)
    print(f"{kind}: {len(checks)} translation units, {failures} with findings")
    return 0 if checks and not failures else 1


if __name__ == "__main__":
    sys.exit(main())
