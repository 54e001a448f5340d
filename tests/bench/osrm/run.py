#!/usr/bin/env python3
"""The figures of `roadcut contract` over those of osrm-contract: the tables of docs/osrm.md.

Times are processor times, but for the wall time on two threads. An update is a made-up rush hour, on one thread and
with the kept order, over osrm-contract's time without one. With `exclude`, a figure is that of the worst class.

What OSRM's programs have made stays in the folder of --keep, and is used again. For belgium.osm.pbf and car.lua:

  extracted/belgium-car/map.osrm.*    after osrm-extract
  RUN/belgium-car/map.osrm.*          after osrm-contract, where RUN is theirs, two-threads or rush-hour
  RUN/belgium-car.time                that run's figures, such as "9.1 wall 8.7 user 0.3 sys 670000 kB"
"""
import argparse
import random
import shutil
import statistics
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "osrm"))
from archives import part  # noqa: E402
from extraction import StoredRoads, read_profile  # noqa: E402
from programs import Osrm, Server, copy_files, places_on_roads, route_request, run_quietly, table_request  # noqa: E402
from traffic import rush_hour  # noqa: E402

ROUNDS = 5
ROUTES = 1000
TABLE_SIDE = 500
SEED = 1
TIME_FORMAT = "%e wall %U user %S sys %M kB"
PREPARING = ("one thread", "two threads", "an update", "peak memory", "the `.hsgr`")
ANSWERING = ("a route", "a table", "with `exclude`: a route", "with `exclude`: a table", "in a rush hour: a route",
             "in a rush hour: a table")

Ratios = dict[str, float]


class Run(NamedTuple):
    """A finished contraction."""
    base: Path
    wall_seconds: float
    processor_seconds: float
    peak_kilobytes: float


def log(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def read_run(base: Path, figures: Path) -> Run:
    wall, user, system, kilobytes = map(float, figures.read_text().split()[::2])
    log(f"{base.parent}: {wall:.2f} s of wall time, {user + system:.2f} s of processor time, {kilobytes / 1e3:.0f} MB")
    return Run(base, wall, user + system, kilobytes)


def run_timed(figures: Path, *command: str | Path) -> None:
    """`figures` appears only when the command has succeeded."""
    unfinished = figures.with_suffix(".unfinished")
    run_quietly("/usr/bin/time", "--format", TIME_FORMAT, "--output", unfinished, *command)
    unfinished.rename(figures)


def median_ratio(theirs: Server, ours: Server, requests: Sequence[str]) -> float:
    ratios = []
    for number in range(ROUNDS):
        seconds = {server: server.processor_seconds(requests) for server in (theirs, ours)[::1 if number % 2 else -1]}
        ratios.append(seconds[ours] / seconds[theirs])
    return statistics.median(ratios)


class Comparison:
    """Of one map and one profile."""

    def __init__(self, roadcut: Path, osrm: Osrm, map_file: Path, profile: str, keep: Path, work: Path) -> None:
        self.roadcut, self.osrm, self.keep, self.work = roadcut, osrm, keep, work
        self.name = f"{map_file.name.partition('.')[0]}-{profile}"
        self.extracted = keep / "extracted" / self.name / "map.osrm"
        if not self.extracted.parent.exists():
            unfinished = self.extracted.parent.with_suffix(".unfinished")
            shutil.rmtree(unfinished, ignore_errors=True)
            osrm.extract(map_file, profile, unfinished)
            unfinished.rename(self.extracted.parent)

        roads = StoredRoads(self.extracted)
        self.rush_hour_flags = rush_hour(roads, SEED).write(work)
        places = [behind for behind, _ in places_on_roads(self.extracted, roads, 2 * ROUTES, SEED)]
        self.routes = [route_request(*pair) for pair in zip(places[::2], places[1::2])]
        # As JSON, writing the table would take longer than its searches.
        self.table = table_request(random.Random(SEED).sample(places, TABLE_SIDE), "flatbuffers")

    def their_run(self, name: str, *flags: str) -> Run:
        folder, figures = self.keep / name / self.name, self.keep / name / f"{self.name}.time"
        if not figures.exists():
            shutil.rmtree(folder, ignore_errors=True)
            run_timed(figures, self.osrm.programs / "osrm-contract", copy_files(self.extracted, folder), *flags)
        elif figures.stat().st_size == 0:
            raise SystemExit(f"{figures} is empty: let its run end, or remove it")
        return read_run(folder / self.extracted.name, figures)

    def our_run(self, name: str, start: Path, *flags: str) -> Run:
        base, figures = copy_files(start, self.work / name), self.work / f"{name}.time"
        run_timed(figures, self.roadcut, "contract", base, *flags)
        return read_run(base, figures)

    def answer_ratios(self, their_run: Run, our_run: Run, excludes: Sequence[str] = ()) -> list[tuple[float, float]]:
        """A route's and a table's, first without `exclude` and then with each."""
        ratios = []
        with self.osrm.serve(their_run.base) as theirs, self.osrm.serve(our_run.base) as ours:
            for option in ["", *(f"&exclude={classes}" for classes in excludes)]:
                routes = [route + option for route in self.routes]
                weights = [(ours.weight(route), theirs.weight(route)) for route in routes]
                ratios.append((median_ratio(theirs, ours, routes), median_ratio(theirs, ours, [self.table + option])))
                log(f"{our_run.base.parent}{option}: a route {ratios[-1][0]:.3f}, a table {ratios[-1][1]:.3f}; of "
                    f"{len(routes)} routes, {sum(a > b for a, b in weights)} weigh more than theirs, and "
                    f"{sum(a < b for a, b in weights)} less")
        return ratios

    def ratios(self, without: Sequence[str]) -> Ratios:
        theirs, ours = self.their_run("theirs", "--threads=1"), self.our_run("ours", self.extracted, "--threads=1")
        our_update = self.our_run("rush-hour", ours.base, "--threads=1", *self.rush_hour_flags)
        our_two = self.our_run("two-threads", self.extracted, "--threads=2")
        ratios = {"one thread": ours.processor_seconds / theirs.processor_seconds,
                  "an update": our_update.processor_seconds / theirs.processor_seconds,
                  "peak memory": ours.peak_kilobytes / theirs.peak_kilobytes,
                  "the `.hsgr`": part(ours.base, "hsgr").stat().st_size / part(theirs.base, "hsgr").stat().st_size}
        if "two-threads" not in without:
            ratios["two threads"] = our_two.wall_seconds / self.their_run("two-threads", "--threads=2").wall_seconds

        plain, *excluding = self.answer_ratios(theirs, ours, read_profile(self.extracted).excludes())
        ratios.update(zip(ANSWERING[:2], plain))
        ratios.update(zip(ANSWERING[2:4], map(max, zip(*excluding))))
        if "rush-hour" not in without:
            their_update = self.their_run("rush-hour", *self.rush_hour_flags)
            ratios.update(zip(ANSWERING[4:], self.answer_ratios(their_update, our_update)[0]))
        return ratios


def print_table(columns: Sequence[str], rows: dict[str, Ratios]) -> None:
    means = {column: statistics.geometric_mean(values) for column in columns
             if (values := [row[column] for row in rows.values() if column in row])}
    print(f"\n| map | {' | '.join(columns)} |\n| --- |{' ---: |' * len(columns)}")
    for name, row in (rows | {"geometric mean": means}).items():
        cells = (f"{row[column]:.{3 if row[column] < 0.1 else 2}f}" if column in row else "" for column in columns)
        print(f"| {name} | {' | '.join(cells)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("roadcut", type=Path, help="the program")
    parser.add_argument("programs", type=Path, help="the folder with osrm-extract, osrm-contract and osrm-routed")
    parser.add_argument("profiles", type=Path, help="the folder with car.lua")
    parser.add_argument("maps", nargs="+", type=Path, help="OSM extracts")
    parser.add_argument("--profile", default="car", help="car, bicycle or foot")
    parser.add_argument("--keep", type=Path, help="a folder for the files and figures of OSRM's programs")
    parser.add_argument("--without", action="append", default=[], choices=["two-threads", "rush-hour"],
                        help="spares osrm-contract that run, and leaves its columns empty")
    args = parser.parse_args()

    rows = {}
    for map_file in args.maps:
        with tempfile.TemporaryDirectory() as work:
            comparison = Comparison(args.roadcut.resolve(), Osrm(args.programs.resolve(), args.profiles.resolve()),
                                    map_file, args.profile, args.keep or Path(work, "osrm"), Path(work))
            rows[comparison.name] = comparison.ratios(args.without)
    print_table(PREPARING, rows)
    print_table(ANSWERING, rows)


if __name__ == "__main__":
    main()
