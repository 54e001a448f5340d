"""RoutingKit, given a published folder, finds Dijkstra's distances.

Usage: routingkit_route_test.py ROADCUT [ROUTINGKIT_ROUTE]
"""
import heapq
import random
import re
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path

SKIPPED = 77


def dijkstra(folder: Path, source: int) -> dict[int, int]:
    names = ("first_out", "head", "travel_time")
    first_out, head, weight = (array("I", (folder / name).read_bytes()) for name in names)
    distances: dict[int, int] = {}
    queue = [(0, source)]
    while queue:
        distance, node = heapq.heappop(queue)
        if node not in distances:
            distances[node] = distance
            for arc in range(first_out[node], first_out[node + 1]):
                heapq.heappush(queue, (distance + weight[arc], head[arc]))
    return distances


def check_routes(example: str, folder: Path) -> None:
    latitude, longitude = (array("f", (folder / name).read_bytes()) for name in ("latitude", "longitude"))
    generator = random.Random(1)
    for _ in range(20):
        source = generator.randrange(len(latitude))
        target = generator.choice(list(dijkstra(folder, source)))
        places = [f"{latitude[node]},{longitude[node]}" for node in (source, target)]
        answer = subprocess.run([example, folder, *places], check=True, stdout=subprocess.PIPE, text=True).stdout
        start, end, milliseconds, _ = map(int, re.findall(r"\d+", answer))
        # Two nodes may lie at one place, so the example need not have chosen ours.
        assert [f"{latitude[node]},{longitude[node]}" for node in (start, end)] == places, answer
        assert milliseconds == dijkstra(folder, start)[end], answer


def main() -> int:
    if len(sys.argv) < 3:
        print("skipped: build RoutingKit, and set CMAKE_OPTIONS=-DROADCUT_ROUTINGKIT=PATH")
        return SKIPPED
    roadcut, example = sys.argv[1:]
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "regions.yaml").write_text("regions: {map: {extract: map.osm.pbf}}")
        subprocess.run([roadcut, "generate", "-o", work / "map.osm.pbf", "--quiet"], check=True)
        subprocess.run([roadcut, "build", work / "regions.yaml", "--quiet"], check=True)
        check_routes(example, work / "out/map/car/current")
    return 0


if __name__ == "__main__":
    sys.exit(main())
