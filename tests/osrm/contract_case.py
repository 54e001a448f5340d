"""What the tests of `roadcut contract` share."""
import random
import subprocess
import sys
from pathlib import Path

import script_test
from archives import part
from extraction import Extraction, read_extraction, write_extraction
from hierarchy import BACKWARD, FORWARD, Hierarchy, Lane, TurnGraph
from programs import Osrm
from traffic import Traffic


def osrm_of_test() -> Osrm:
    """Takes the folders of OSRM's programs and profiles from the script's arguments, or ends it as skipped."""
    if len(sys.argv) < 4:
        script_test.skip('build OSRM, and set CMAKE_OPTIONS="-DROADCUT_OSRM=PATH -DROADCUT_OSRM_PROFILES=PATH"')
    return Osrm(Path(sys.argv.pop(2)).resolve(), Path(sys.argv.pop(2)).resolve())


class ContractTest(script_test.FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.base = self.folder / "map" / "town.osrm"
        self.base.parent.mkdir()

    def extract(self, town: Extraction) -> Extraction:
        write_extraction(town, self.base)
        return town

    def start_afresh(self, files: dict[str, bytes] | None = None) -> None:
        for file in self.base.parent.iterdir():
            file.unlink()
        for name, content in (files or {}).items():
            (self.base.parent / name).write_bytes(content)

    def files(self) -> dict[str, bytes]:
        return {file.name: file.read_bytes() for file in self.base.parent.iterdir()}

    def attempt(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([script_test.program(), "contract", *arguments], cwd=self.folder, capture_output=True,
                              text=True)

    def contract(self, *flags: str | Path, traffic: Traffic = Traffic()) -> str:
        """All that a run which must succeed has printed."""
        result = self.attempt(self.base, *flags, *traffic.write(self.folder))
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout + result.stderr

    def assert_refused(self, message: str, *flags: str | Path, status: int = 1) -> None:
        """`message` is a regular expression."""
        before = self.files()
        result = self.attempt(self.base, *flags)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertRegex(result.stderr, message)
        self.assertTrue(self.files() == before, "a refusal has changed the files")

    def assert_serves(self, expected: Extraction, places: int = 16, round_trips: int = 1000) -> None:
        """Judges the segments and penalties, every edge, and samples of round trips and of routes, in each lane."""
        self.assert_values(expected)
        hierarchy = Hierarchy(self.base, expected.profile.weight_name)
        self.assertEqual((hierarchy.version, hierarchy.checksum), (expected.version, expected.checksum))
        for mask, lane in zip(expected.profile.masks, hierarchy.lanes, strict=True):
            self.assertEqual(len(lane.edges), len(expected.nodes))
            graph = TurnGraph(expected, mask)
            self.assert_edges_unpack(lane, graph, expected)
            nodes = random.Random(mask).sample(graph.nodes, len(graph.nodes))
            for node in nodes[:round_trips]:
                self.assert_routes(lane, graph, node, [node])
            for source in nodes[:places]:
                self.assert_routes(lane, graph, source, nodes[:places])

    def assert_values(self, expected: Extraction) -> None:
        """Those that the server reports in a route's annotations."""
        self.assertTrue(part(self.base, "datasource_names").exists())
        served = read_extraction(self.base)
        self.assertEqual(served.source_names, expected.source_names)
        for road, expected_road in zip(served.roads, expected.roads, strict=True):
            self.assertEqual(road, expected_road)
        for turn, expected_turn in zip(served.turns, expected.turns, strict=True):
            self.assertEqual(turn.penalty, expected_turn.penalty, expected_turn)

    def assert_edges_unpack(self, lane: Lane, graph: TurnGraph, expected: Extraction) -> None:
        for node, edges in enumerate(lane.edges):
            for edge in edges:
                for direction, tail, head in ((FORWARD, node, edge.upper), (BACKWARD, edge.upper, node)):
                    if not edge.directions & direction:
                        continue
                    if edge.is_shortcut:
                        first, second = lane.edge_between(tail, edge.via), lane.edge_between(edge.via, head)
                        cost = first.weight + second.weight, first.duration + second.duration
                        length = first.length + second.length
                    else:
                        turn = expected.turns[edge.via]
                        self.assertEqual((turn.tail, turn.head), (tail, head))
                        cost, length = graph.exits[tail][head], turn.length
                    self.assertGreater(edge.weight, 0)
                    self.assertEqual((edge.weight, edge.duration), cost, (node, edge))
                    self.assertAlmostEqual(edge.length, length, delta=length * 1e-5)

    def assert_routes(self, lane: Lane, graph: TurnGraph, source: int, targets: list[int]) -> None:
        costs = graph.costs(source, targets)
        for target in targets:
            route = lane.route(source, target)
            self.assertEqual(route and route.cost, costs.get(target), f"from {source} to {target}")
            if route:
                turns = [graph.exits[tail][head] for tail, head, _ in lane.unpack(route.nodes)]
                self.assertEqual(tuple(map(sum, zip(*turns))), route.cost, f"unpacked, from {source} to {target}")
