#!/usr/bin/env python3
"""Three engines' times with roadcut's order, over those with their own: the table of docs/engines.md."""
import argparse
import json
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from array import array
from pathlib import Path
from typing import NamedTuple

ROUNDS = 5
FRAMEWORK_QUERIES = 20000
FRAMEWORK_CUSTOMIZATIONS = 3
# routing-framework times each query by the clock. One takes tens of microseconds, unless another process gets its turn.
INTERRUPTED_NS = 500_000


class Seconds(NamedTuple):
    query: float
    customization: float


def publish(roadcut: Path, graph: Path, work: Path) -> Path:
    """Makes each arc a one-way road of one class, so that all engines get the same build, weighted by length."""
    first_out, head = (array("I", (graph / name).read_bytes()) for name in ("first_out", "head"))
    latitude, longitude = (array("f", (graph / name).read_bytes()) for name in ("latitude", "longitude"))
    with (work / "map.opl").open("w") as file:
        file.writelines(f"n{node + 1} x{x:.7f} y{y:.7f}\n" for node, (x, y) in enumerate(zip(longitude, latitude)))
        file.writelines(f"w{arc + 1} Thighway=primary,oneway=yes Nn{node + 1},n{head[arc] + 1}\n"
                        for node in range(len(latitude)) for arc in range(first_out[node], first_out[node + 1]))
    (work / "regions.yaml").write_text("regions: {map: {extract: map.opl, largest_component: true, formats: [gr-bin]}}")
    subprocess.run([roadcut, "build", work / "regions.yaml", "--quiet"], check=True, stdout=subprocess.DEVNULL)
    return work / "out/map/car/current"


def printed_seconds(*command: str | Path) -> list[Seconds]:
    """Of a program that prints a line for our order, and one for the engine's."""
    return [Seconds(*map(float, line.split())) for line in subprocess.check_output(command, text=True).splitlines()]


def time_framework(engine: Path, build: Path, nodes: int, work: Path) -> list[Seconds]:
    def run(*options: str | Path) -> tuple[list[list[int]], float]:
        """The rows that it wrote, and its share of a processor, which turns its clock's times into processor times."""
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
        subprocess.run([engine, "-g", build / "graph.gr.bin", "-o", work / "times.csv", *options], check=True)
        after, elapsed = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic() - start
        lines = (work / "times.csv").read_text().splitlines()
        return ([[int(cell) for cell in line.split(",")] for line in lines if line[0].isdigit()],
                (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime) / elapsed)

    orders = [build / "cch.sep.bin", work / "own.sep.bin"]
    subprocess.run([engine, "-a", "CCH", "-g", build / "graph.gr.bin", "-o", orders[1]], check=True)
    generator = random.Random(1)
    rounds: dict[Path, list[Seconds]] = {order: [] for order in orders}
    for number in range(ROUNDS):
        pairs = (f"{generator.randrange(nodes)},{generator.randrange(nodes)}\n" for _ in range(FRAMEWORK_QUERIES))
        (work / "pairs.csv").write_text("origin,destination\n" + "".join(pairs))
        distances = set()
        for order in orders if number % 2 else reversed(orders):
            rows, _ = run("-a", "CCH-tree", "-s", order, "-d", work / "pairs.csv")
            distances.add(tuple(distance for distance, _ in rows))
            query = statistics.fmean(nanoseconds for _, nanoseconds in rows if nanoseconds < INTERRUPTED_NS) / 1e9
            rows, share = run("-a", "CCH-custom", "-s", order, "-n", str(FRAMEWORK_CUSTOMIZATIONS))
            rounds[order].append(Seconds(query, share * statistics.fmean(row[-1] for row in rows) / 1e6))
        if len(distances) > 1:
            raise SystemExit("routing-framework: the two orders give different distances")
    return [Seconds(*map(statistics.median, zip(*rounds[order]))) for order in orders]


def print_row(name: str, nodes: str, ratios: list[float]) -> None:
    print(f"| {name} | {nodes} | " + " | ".join(f"{ratio:.2f}" for ratio in ratios) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder with roadcut and routingkit_bench")
    parser.add_argument("r_library", type=Path, help="the folder in which cppRoutingCCH is installed")
    parser.add_argument("framework", type=Path, help="routing-framework's build folder")
    parser.add_argument("graphs", nargs="+", type=Path, help="folders of RoutingKit vectors with coordinates")
    args = parser.parse_args()
    os.environ.update(R_LIBS=str(args.r_library), OMP_NUM_THREADS="1")

    print("| graph | nodes | cppRouting: query | customization | RoutingKit: query | customization "
          "| routing-framework: query | customization |\n| --- |" + " ---: |" * 7)
    rows = []
    for graph in args.graphs:
        with tempfile.TemporaryDirectory() as name:
            work = Path(name)
            build = publish(args.build / "roadcut", graph, work)
            nodes = json.loads((build / "manifest.json").read_text())["counts"]["nodes"]
            engines = [printed_seconds("Rscript", Path(__file__).with_name("cpprouting.R"), build, str(ROUNDS)),
                       printed_seconds(args.build / "routingkit_bench", "--own", build),
                       time_framework(args.framework / "Launchers/RunP2PAlgo", build, nodes, work)]
        print(graph.name, engines, file=sys.stderr)
        rows.append([a / b for ours, own in engines for a, b in zip(ours, own)])
        print_row(graph.name, f"{nodes:,}", rows[-1])
    print_row("geometric mean", "", [statistics.geometric_mean(column) for column in zip(*rows)])


if __name__ == "__main__":
    main()
