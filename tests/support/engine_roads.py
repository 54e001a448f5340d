"""A town with all that an engine may trip over, and Dijkstra's algorithm on its published vectors."""
import heapq
import random
from array import array
from collections.abc import Callable
from pathlib import Path

from street_maps import NightTest, grid

SIZE = 16

# Beside the grid's node 1: a loop, a parallel road, and a road of length 0. The turn from way 9005 into way 9007 is
# forbidden, and its only way round is a U-turn in the road at node 9007.
ODDITIES = """n9001 x-0.001 y0
n9002 x-0.001 y-0.001
n9003 x0.0005 y-0.0005
n9004 x0 y0
n9005 x0 y-0.002
n9006 x0.001 y-0.002
n9007 x0 y-0.003
w9001 Thighway=residential Nn1,n9001,n9002,n1
w9002 Thighway=primary Nn1,n9003,n2
w9003 Thighway=residential Nn1,n9004
w9005 Thighway=residential Nn1,n9005
w9006 Thighway=residential Nn9005,n9007
w9007 Thighway=residential Nn9005,n9006
w9008 Thighway=residential,oneway=yes Nn9007,n9004
r9001 Ttype=restriction,restriction=no_left_turn Mw9005@from,n9005@via,w9007@to
"""
ISLAND = "n9101 x1 y1\nn9102 x1.001 y1\nw9101 Thighway=residential Nn9101,n9102\n"


def awkward_town(seed: int = 1) -> str:
    """Every node reaches every other, since only some streets that run north are one-way."""
    generator = random.Random(seed)

    def tags_of(row: int, column: int, eastward: bool) -> str:
        extras = ["", "", "", ",motor_vehicle=destination"] + [",oneway=yes"] * (column > 0 and not eastward)
        return "highway=" + generator.choice(["residential", "tertiary", "primary"]) + generator.choice(extras)

    text = grid(SIZE, SIZE, tags_of) + ODDITIES
    for node in range(2, (SIZE - 1) * SIZE, 3):
        if (node - 1) % SIZE > 0:
            text += f"r{node} Ttype=restriction,restriction=no_left_turn " \
                    f"Mw{2 * node - 1}@from,n{node}@via,w{2 * node}@to\n"
    return text


def vector(build: Path, name: str, kind: str = "I") -> list:
    return array(kind, (build / name).read_bytes()).tolist()


def tenths(milliseconds: list[int]) -> list[int]:
    return [(value + 50) // 100 for value in milliseconds]


def dijkstra(arcs_of: Callable, source: object) -> dict:
    """The distances of all that the source reaches. `arcs_of(node)` gives pairs of a head and a weight."""
    distances: dict = {}
    queue = [(0, source)]
    while queue:
        distance, node = heapq.heappop(queue)
        if node not in distances:
            distances[node] = distance
            for head, weight in arcs_of(node):
                heapq.heappush(queue, (distance + weight, head))
    return distances


def distances_in(build: Path, weight: list[int], pairs: list[tuple[int, int]]) -> list[int | None]:
    first_out, head = vector(build, "first_out"), vector(build, "head")

    def arcs_of(node: int) -> list[tuple[int, int]]:
        return [(head[arc], weight[arc]) for arc in range(first_out[node], first_out[node + 1])]

    reached = {source: dijkstra(arcs_of, source) for source in {source for source, _ in pairs}}
    return [reached[source].get(target) for source, target in pairs]


class EngineTest(NightTest):
    def publish(self, keys: str, text: str) -> Path:
        self.configure(f"gates: false, {keys}")
        self.assertEqual(self.night(text), "built", self.last.stderr)
        return (self.folder / "out/town/car/current").resolve()
