"""routing-framework, given a published graph.gr.bin and cch.sep.bin, finds the distances of Dijkstra's algorithm.

Usage: routing_framework_test.py ROADCUT [ITS_BUILD_FOLDER]
"""
import os
import subprocess
import sys
from pathlib import Path

import script_test
from engine_roads import ISLAND, EngineTest, awkward_town, distances_in, tenths, vector

INFINITY = 2**30 - 1


class RoutingFramework(EngineTest):
    engine: Path

    def check(self, build: Path) -> None:
        nodes = len(vector(build, "latitude"))
        pairs = [(source, target) for source in range(0, nodes, 7) for target in range(nodes)]
        (self.folder / "pairs.csv").write_text("origin,destination\n" + "".join(f"{s},{t}\n" for s, t in pairs))
        for metric, weight in (([], tenths(vector(build, "route_weight"))), (["-l"], vector(build, "geo_distance"))):
            expected = [INFINITY if value is None else value for value in distances_in(build, weight, pairs)]
            # Only a customization on several threads follows the tree of separators.
            for algorithm, threads in (("CCH-tree", "1"), ("CCH-tree", "2"), ("CCH-Dij", "1")):
                subprocess.run([self.engine, "-a", algorithm, *metric, "-g", build / "graph.gr.bin", "-s",
                                build / "cch.sep.bin", "-d", "pairs.csv", "-o", "found.csv"],
                               cwd=self.folder, env=os.environ | {"OMP_NUM_THREADS": threads}, check=True)
                rows = (self.folder / "found.csv").read_text().splitlines()
                found = [int(row.split(",")[0]) for row in rows if row[0].isdigit()]
                self.assertTrue(found == expected, (algorithm, metric, threads))

    def test_plain_graph_after_a_cold_and_a_warm_start(self) -> None:
        keys = "formats: [gr-bin], largest_component: true, warm_start: true"
        self.check(self.publish(keys, awkward_town() + ISLAND))
        self.check(self.publish(keys, awkward_town().replace("Nn1,n9004", "Nn200,n9004")))
        self.assertEqual(self.manifest()["order"]["start"], "warm")

    def test_split_junctions(self) -> None:
        self.check(self.publish("formats: [gr-bin], split_junctions: true", awkward_town()))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        script_test.skip("build routing-framework, and set CMAKE_OPTIONS=-DROADCUT_ROUTING_FRAMEWORK=PATH")
    RoutingFramework.engine = Path(sys.argv.pop(2)).resolve() / "Launchers/RunP2PAlgo"
    script_test.main()
