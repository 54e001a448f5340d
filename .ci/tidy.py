"""Runs clang-tidy on every C++ file of the project. Usage: tidy.py UNITY_BUILD_FOLDER FILE...

Most of clang-tidy's time goes into system headers, so it reads the few translation units of a unity build. A file that
none of them includes, such as a fuzz target, is checked by itself with the flags of its neighbours.
"""
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PUBLIC_HEADERS = ROOT / "cch_order/library/include"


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


def passes(build: Path, file: Path) -> bool:
    command = ["clang-tidy", "--quiet", "-p", str(build), f"--config-file={ROOT / '.clang-tidy'}", str(file),
               f"--extra-arg=-I{PUBLIC_HEADERS}", "--extra-arg=-Wno-everything"]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    build = Path(sys.argv[1])
    files = [Path(name).resolve() for name in sys.argv[2:]]
    units = sorted({Path(entry["file"]) for entry in json.loads((build / "compile_commands.json").read_text())})
    units.sort(key=lambda unit: len(reached_from([unit])), reverse=True)

    reached = reached_from(units)
    skipped = []
    for file in sorted(files, key=lambda file: file.suffix):  # Sources first, since they bring their headers along.
        if file in reached:
            continue
        reached |= reached_from([file])
        if "routingkit" in file.relative_to(ROOT).parts:
            skipped.append(file)
        else:
            units.append(file)

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failures = list(pool.map(lambda unit: passes(build, unit), units)).count(False)
    for file in skipped:
        print(f"clang-tidy: skipped {file.relative_to(ROOT)}, which needs ROADCUT_ROUTINGKIT")
    print(f"clang-tidy: {len(units)} translation units, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
