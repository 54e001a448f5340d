"""Checks C++ without compiling it to code. BUILD is the folder of the preset `lint`.

    check_units.py warnings BUILD        the compiler, with strict warnings as errors, on the source
    check_units.py tidy BUILD FILE...    clang-tidy, on these files

Most of the time goes into system headers, so both read each target as one translation unit. A file that no unit
includes, such as an example, is checked by itself with the flags of its neighbours.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PUBLIC_HEADERS = ROOT / "cch_order/library/include"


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


def passes(command: list[str], build: Path) -> bool:
    result = subprocess.run(command, cwd=build, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    kind, build, files = sys.argv[1], Path(sys.argv[2]).resolve(), [Path(name).resolve() for name in sys.argv[3:]]
    checks = warning_checks(build) if kind == "warnings" else tidy_checks(build, files)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failures = list(pool.map(lambda command: passes(command, build), checks)).count(False)
    print(f"{kind}: {len(checks)} translation units, {failures} with findings")
    return 0 if checks and not failures else 1


if __name__ == "__main__":
    sys.exit(main())
