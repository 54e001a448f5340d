"""RoutingKit, given a published folder, finds the routes of Dijkstra's algorithm with turns.

Usage: routingkit_route_test.py ROADCUT [ROUTINGKIT_ROUTE]
"""
import random
import re
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path

SKIPPED = 77

# From node 1 to node 4, way 2 is for destinations, way 3 has a toll, and way 4 is the longest.
CHOICES = """n1 x0 y0
n2 x0.001 y0
n3 x0.003 y0
n4 x0.004 y0
n5 x0.002 y0.001
n6 x0.002 y0.005
w1 Thighway=primary Nn1,n2
w2 Thighway=primary,access=destination Nn2,n3
w3 Thighway=primary,toll=yes Nn2,n5,n3
w4 Thighway=primary Nn2,n6,n3
w5 Thighway=primary Nn3,n4
"""


def run(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def numbers_of(*command: object) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", run(*command))]


def check_legal_routes(roadcut: str, example: str, plain: Path, split: Path) -> None:
    latitude, longitude = (array("f", (plain / name).read_bytes()) for name in ("latitude", "longitude"))
    head, from_arc, to_arc = (array("I", (plain / name).read_bytes())
                              for name in ("head", "forbidden_turn_from_arc", "forbidden_turn_to_arc"))
    first_out = array("I", (plain / "first_out").read_bytes())
    tail = [node for node in range(len(latitude)) for _ in range(first_out[node], first_out[node + 1])]
    generator = random.Random(1)
    pairs = [(tail[a], head[b]) for a, b in zip(from_arc[:10], to_arc)]
    pairs += [(generator.randrange(len(latitude)), generator.randrange(len(latitude))) for _ in range(10)]
    shortcuts = 0
    for pair in pairs:
        start, end = (f"{latitude[node]},{longitude[node]}" for node in pair)
        legal = re.search(r'"seconds": ([\d.]+)', run(roadcut, "route", plain, "--from", start, "--to", end, "--json"))
        assert legal is not None
        milliseconds = numbers_of(example, split, start, end)[2]
        assert milliseconds == round(1000 * float(legal[1])), pair
        shortcuts += numbers_of(example, plain, start, end)[2] < milliseconds
    assert shortcuts > 0, "no route was tempted by a forbidden turn"


def main() -> int:
    if len(sys.argv) < 3:
        print("skipped: build RoutingKit, and set CMAKE_OPTIONS=-DROADCUT_ROUTINGKIT=PATH")
        return SKIPPED
    roadcut, example = sys.argv[1:]
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "choices.opl").write_text(CHOICES)
        (work / "regions.yaml").write_text("regions: {plain: {extract: map.osm.pbf}, choices: {extract: choices.opl},"
                                           " split: {extract: map.osm.pbf, split_junctions: true}}")
        run(roadcut, "generate", "-o", work / "map.osm.pbf", "--quiet")
        run(roadcut, "build", work / "regions.yaml", "--quiet")
        check_legal_routes(roadcut, example, work / "out/plain/car/current", work / "out/split/car/current")
        route = (example, work / "out/choices/car/current", "0,0", "0,0.004")
        assert numbers_of(*route)[3] == 536
        assert numbers_of(*route, "--avoid-tolls-and-ferries")[3] == 1355
    return 0


if __name__ == "__main__":
    sys.exit(main())
