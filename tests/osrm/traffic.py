"""Speed and penalty files, and what OSRM's rules make of them."""
import math
import random
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from archives import V26
from extraction import CLOSED, Extraction, Penalty, Road, Segment, StoredRoads, Turn, metres

Row = tuple[int | float | str, ...]


class Traffic(NamedTuple):
    """The rows of each file of one call."""
    speed_files: Sequence[Sequence[Row]] = ()
    penalty_files: Sequence[Sequence[Row]] = ()

    def write(self, folder: Path) -> list[str]:
        """Returns the flags that name the files."""
        flags = []
        for flag, stem, files in (("--segment-speed-file", "speeds", self.speed_files),
                                  ("--turn-penalty-file", "penalties", self.penalty_files)):
            for number, rows in enumerate(files, 1):
                file = folder / f"{stem}{number}.csv"
                file.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
                flags += [flag, str(file)]
        return flags


def segment_ids(extraction: Extraction) -> list[tuple[int, int]]:
    """The OSM ids at the ends of each segment that can be driven."""
    return sorted({(extraction.osm_ids[a], extraction.osm_ids[b]) for node in range(len(extraction.nodes))
                   for a, b in pairwise(extraction.points_of(node)) if a != b})


def turn_ids(extraction: Extraction, turn: Turn) -> tuple[int, ...]:
    return tuple(extraction.osm_ids[point] for point in turn.points)


def random_traffic(extraction: Extraction, seed: int, closed_share: float = 0.1) -> Traffic:
    """Two files of each kind, which overlap, with every form of row."""
    chance, segments = random.Random(seed), segment_ids(extraction)
    turns = sorted({turn_ids(extraction, turn) for turn in extraction.turns})

    def speed_columns() -> Row:
        speed, rate = round(chance.uniform(3, 60), 1), round(chance.uniform(1, 15), 2)
        closing: list[Row] = [(0,), (speed, 0), (speed, -1)]
        slowing: list[Row] = [(speed,), (round(speed),), (speed, rate), (speed, ""), (speed, rate, "a jam, since 8")]
        return chance.choice(closing if chance.random() < closed_share else slowing)

    def penalty_columns() -> Row:
        seconds, weight = round(chance.uniform(0, 40), 2), round(chance.uniform(0, 40), 2)
        forms: list[Row] = [(seconds,), (seconds, weight), (seconds, weight, "lights")]
        return chance.choice(forms)

    return Traffic([[ids + speed_columns() for ids in chance.sample(segments, len(segments) // 5)] for _ in range(2)],
                   [[ids + penalty_columns() for ids in chance.sample(turns, len(turns) // 5)] for _ in range(2)])


def rush_hour(roads: StoredRoads, seed: int) -> Traffic:
    """Slows three roads in ten, each direction by its own factor, to between 30 and 90% of its speed."""
    chance = random.Random(seed)
    speeds: dict[Row, float] = {}
    for number in sorted(chance.sample(range(len(roads)), len(roads) * 3 // 10)):
        road = roads[number]
        for segments, step in ((road.forward, 1), (road.backward, -1)):
            factor = chance.uniform(0.3, 0.9)
            for (a, b), segment in zip(pairwise(road.points), segments):
                if a != b and 0 < segment.duration < CLOSED:
                    speed = 36 * metres(roads.places[a], roads.places[b]) / segment.duration
                    speeds[(roads.osm_ids[a], roads.osm_ids[b])[::step]] = max(round(factor * speed, 1), 1)
    return Traffic([[(*ids, speed) for ids, speed in speeds.items()]])


def rounded(value: float) -> int:
    """Halves go away from zero."""
    return int(math.copysign(math.floor(abs(value) + 0.5), value))


def winning_rows(files: Sequence[Sequence[Row]], id_count: int) -> dict[Row, tuple[int, Row]]:
    """By their ids, the file's number and the other columns. The last file wins, and in it the first row."""
    return {row[:id_count]: (number, row[id_count:]) for number, rows in enumerate(files, 1) for row in reversed(rows)}


def updated_segment(old: Segment, source: int, columns: Row, length: float, precision: int) -> Segment:
    def units(metres_a_second: float, scale: int) -> int:
        return min(max(rounded(length / metres_a_second * scale), 1), CLOSED - 1) if metres_a_second > 0 else CLOSED

    speed = float(columns[0]) / 3.6
    rate = columns[1] if len(columns) > 1 else speed
    return Segment(old.weight if rate == "" else units(float(rate), 10**precision), units(speed, 10), source)


def updated_roads(extraction: Extraction, files: Sequence[Sequence[Row]]) -> list[Road]:
    rows = winning_rows(files, 2)

    def update(old: Segment, a: int, b: int) -> Segment:
        ids = extraction.osm_ids[a], extraction.osm_ids[b]
        if ids[0] == ids[1] or ids not in rows:
            return old
        length = metres(extraction.places[a], extraction.places[b])
        return updated_segment(old, *rows[ids], length, extraction.profile.precision)

    return [Road(road.points, [update(old, a, b) for old, (a, b) in zip(road.forward, pairwise(road.points))],
                 [update(old, b, a) for old, (a, b) in zip(road.backward, pairwise(road.points))])
            for road in extraction.roads]


def updated_penalty(columns: Row, precision: int) -> Penalty:
    duration = rounded(float(columns[0]) * 10)
    weight = float(columns[1]) * 10**precision if len(columns) > 1 else duration * 10**precision / 10
    return Penalty(rounded(weight), duration)


def updated(extraction: Extraction, traffic: Traffic) -> Extraction:
    """What must be served after a call with this traffic."""
    result = replace(extraction, roads=updated_roads(extraction, traffic.speed_files), turns=[],
                     source_names=["lua profile", *(f"speeds{n + 1}" for n in range(len(traffic.speed_files)))])
    rows = winning_rows(traffic.penalty_files, 3)
    # The sums are made anew for all nodes on a direction of a road that a row concerns, and only there.
    concerned = {extraction.nodes[turn.tail][:2] for turn in extraction.turns if turn_ids(extraction, turn) in rows
                 or any(segment.source for segment in result.segments_of(turn.tail))}
    for turn in extraction.turns:
        if turn_ids(extraction, turn) in rows:
            penalty = updated_penalty(rows[turn_ids(extraction, turn)][1], extraction.profile.precision)
            turn = turn._replace(penalty=penalty)
        if any(segment.weight == CLOSED for segment in result.segments_of(turn.tail)):
            turn = turn._replace(is_closed=True)
        elif extraction.nodes[turn.tail][:2] in concerned:
            turn = summed_anew(turn, result)
        result.turns.append(turn)
    return result


def at_least(least: int, value: int, penalty: int) -> tuple[int, int]:
    """The sum and the penalty. If the sum is too small, a negative penalty gives way, and otherwise the value."""
    if value + penalty >= least:
        return value + penalty, penalty
    return (least, least - value) if penalty < 0 else (least + penalty, penalty)


def summed_anew(turn: Turn, extraction: Extraction) -> Turn:
    """A turn weighs at least as much as its road has points.

    26.8 has that rule for durations too. For earlier versions, roadcut applies it where they would go below zero.
    """
    (weight, duration), points = extraction.cost_of(turn.tail), len(extraction.points_of(turn.tail))
    weight, weight_penalty = at_least(points, weight, turn.penalty.weight)
    has_least = extraction.version == V26 or duration + turn.penalty.duration < 0
    duration, duration_penalty = at_least(points if has_least else 0, duration, turn.penalty.duration)
    return turn._replace(weight=weight, duration=duration, penalty=Penalty(weight_penalty, duration_penalty))
