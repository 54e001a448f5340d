#!/usr/bin/env python3
"""The figures of docs/demand.md."""
import argparse
import json
import os
import random
import statistics
import subprocess
import tempfile
import time
from array import array
from pathlib import Path

FIGURES = ("demand_search_arcs_avg", "search_arcs_avg", "triangles", "seconds")


def figures_of_order(roadcut: Path, graph: Path, test: Path, options: list[str], work: Path) -> dict[str, float]:
    order: list[str | Path] = [roadcut, "order", graph, "-o", work / "order", *options, "--quiet"]
    seconds = []
    for _ in range(3):
        start = time.monotonic()
        subprocess.run(order, check=True)
        seconds.append(time.monotonic() - start)
    evaluate: list[str | Path] = [roadcut, "evaluate", graph, work / "order", "--demand", test, "--json", "--quiet"]
    figures: dict[str, float] = json.loads(subprocess.check_output(evaluate))
    return figures | {"seconds": min(seconds)}


def measure_shares(args: argparse.Namespace, work: Path) -> None:
    """For each share, geometric means over the cases of the ratios to an order without a log."""
    plain = [figures_of_order(args.roadcut, graph, test, [], work) for graph, _, test in args.case]
    print("| share | search arcs of trips | of random pairs | triangles | time to order |")
    print("| ---: | ---: | ---: | ---: | ---: |")
    for share in args.shares:
        fitted = [figures_of_order(args.roadcut, graph, test, ["--demand", str(fit), "--demand-share", share], work)
                  for graph, fit, test in args.case]
        means = (statistics.geometric_mean(a[key] / b[key] for a, b in zip(fitted, plain)) for key in FIGURES)
        print(f"| {share} | " + " | ".join(f"{mean:.2f}" for mean in means) + " |", flush=True)


def write_random_trips(graph: Path, rows: int, log: Path) -> None:
    """Trips between places near random nodes, which is the worst case for the cache."""
    latitude, longitude = (array("f", (graph / name).read_bytes()) for name in ("latitude", "longitude"))
    generator = random.Random(1)

    def place() -> str:
        node = generator.randrange(len(latitude))
        return ",".join(f"{axis[node] + generator.uniform(-0.001, 0.001):.6f}" for axis in (latitude, longitude))

    with log.open("w") as file:
        file.write("from_lat,from_lon,to_lat,to_lon\n")
        file.writelines(f"{place()},{place()}\n" for _ in range(rows))


def measure_rows(args: argparse.Namespace, work: Path) -> None:
    """Time and peak memory of `evaluate` with logs of several lengths."""
    order, log = work / "order", work / "log.csv"
    subprocess.run([args.roadcut, "order", args.graph, "-o", order, "--preset", "fast", "--quiet"], check=True)
    print("| rows | seconds | processor seconds | peak MB |\n| ---: | ---: | ---: | ---: |")
    for rows in args.rows:
        write_random_trips(args.graph, rows, log)
        start = time.monotonic()
        with subprocess.Popen([args.roadcut, "evaluate", args.graph, order, "--demand", log, "--quiet"],
                              stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit("roadcut failed")
        print(f"| {rows:,} | {time.monotonic() - start:.2f} | {usage.ru_utime + usage.ru_stime:.2f} "
              f"| {usage.ru_maxrss / 1024:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("roadcut", type=Path)
    commands = parser.add_subparsers(required=True)
    shares = commands.add_parser("shares", help=measure_shares.__doc__)
    shares.add_argument("--case", nargs=3, type=Path, action="append", required=True,
                        metavar=("GRAPH", "LOG_TO_FIT", "LOG_TO_JUDGE"))
    shares.add_argument("--shares", nargs="+", default=["0.3", "0.5", "0.67", "0.9", "0.99"])
    shares.set_defaults(measure=measure_shares)
    rows = commands.add_parser("rows", help=measure_rows.__doc__)
    rows.add_argument("graph", type=Path, help="a folder of vectors with coordinates")
    rows.add_argument("--rows", nargs="+", type=int, default=[1000, 1_000_000, 3_000_000])
    rows.set_defaults(measure=measure_rows)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        args.measure(args, Path(work))


if __name__ == "__main__":
    main()
