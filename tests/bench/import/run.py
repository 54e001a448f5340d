#!/usr/bin/env python3
"""Measures the time and memory of `roadcut import`: on real extracts, and on a large PBF tiled from them."""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

PROFILES = ("car", "bike", "foot")
COPIES = (1, 10)
MEGABYTE = 1e6


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    output: str


def run_once(command: list[str | Path]) -> Cost:
    started = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"error: this failed: {' '.join(map(str, command))}")
    return Cost(time.monotonic() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024, output)


def measure(command: list[str | Path], runs: int) -> Cost:
    """The median times and the highest peak."""
    costs = [run_once(command) for _ in range(runs)]
    return Cost(statistics.median(cost.seconds for cost in costs),
                statistics.median(cost.cpu_seconds for cost in costs),
                max(cost.peak_bytes for cost in costs), costs[0].output)


def import_command(build: Path, work: Path, extract: Path, profile: str) -> list[str | Path]:
    return [build / "roadcut", "import", extract, "-o", work / "graph", "--profile", profile, "--json", "--quiet"]


def tiled_map(build: Path, work: Path, extracts: list[Path], copies: int) -> Path:
    path = work / f"tiled-{copies}.osm.pbf"
    if not path.exists():
        subprocess.run(["cmake", "--build", build, "--target", "tile_extracts"], check=True, stdout=sys.stderr)
        partial = path.with_suffix(".partial")
        subprocess.run([build / "tile_extracts", partial, str(copies), *extracts], check=True)
        partial.rename(path)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder, configured with -DROADCUT_BUILD_TESTS=ON")
    parser.add_argument("extracts", type=Path, help="a folder of OSM extracts")
    parser.add_argument("--work", type=Path, help="where the tiled maps are kept (default: BUILD/import-bench)")
    parser.add_argument("--runs", type=int, default=3, help="runs of each command (default: 3)")
    arguments = parser.parse_args()
    build: Path = arguments.build.resolve()
    work: Path = arguments.work or build / "import-bench"
    extracts = sorted(arguments.extracts.glob("*.osm*"))
    if not extracts or not shutil.which("osmium"):
        sys.exit(f"error: this needs extracts in {arguments.extracts}, and the Debian package osmium-tool")
    work.mkdir(parents=True, exist_ok=True)

    peak, name, profile = max(
        (run_once(import_command(build, work, extract, profile)).peak_bytes, extract.name, profile)
        for extract in extracts for profile in PROFILES)
    print(f"Highest peak on {len(extracts)} extracts: {peak / MEGABYTE:.0f} MB ({name}, {profile})\n")

    print("| file, MB | profile | road nodes | seconds | × osmium | CPU seconds | × osmium | peak, MB | bytes/node |")
    print("| ---: | --- |" + " ---: |" * 7)
    for copies in COPIES:
        path = tiled_map(build, work, extracts, copies)
        osmium = measure(["osmium", "fileinfo", "-e", "--no-progress", path], arguments.runs)
        for profile in PROFILES:
            cost = measure(import_command(build, work, path, profile), arguments.runs)
            nodes = json.loads(cost.output)["import"]["nodes"]["referenced"]
            print(f"| {path.stat().st_size / MEGABYTE:.0f} | {profile} | {nodes:,} "
                  f"| {cost.seconds:.2f} | {cost.seconds / osmium.seconds:.2f} "
                  f"| {cost.cpu_seconds:.2f} | {cost.cpu_seconds / osmium.cpu_seconds:.2f} "
                  f"| {cost.peak_bytes / MEGABYTE:.0f} | {cost.peak_bytes / nodes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
