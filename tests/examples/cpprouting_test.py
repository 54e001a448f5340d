"""cppRouting, through the examples in docs/examples/r, finds the distances of Dijkstra's algorithm.

Usage: cpprouting_test.py ROADCUT [ITS_R_LIBRARY]
"""
import os
import random
import subprocess
import sys
from pathlib import Path

import script_test
from engine_roads import ISLAND, EngineTest, awkward_town, dijkstra, distances_in, vector

EXAMPLES = script_test.ROOT / "docs/examples/r"


class CppRouting(EngineTest):
    library: Path

    def numbers_from_r(self, example: str, code: str, pairs: list[tuple]) -> list[int | None]:
        """The value of the code, which sees the example and the data frame `pairs`. Its numbers are doubles."""
        self.write_table("pairs.csv", "from,to", pairs)
        (self.folder / "test.R").write_text(f"""source(commandArgs(TRUE))
            read_table <- function(file) data.frame(lapply(read.csv(file), \\(x) if (is.numeric(x)) x + 0 else x))
            pairs <- read_table("pairs.csv")
            writeLines(sprintf("%.0f", {{ {code} }}))""")
        path = f"{script_test.program().parent}{os.pathsep}{os.environ['PATH']}"
        printed = subprocess.check_output(["Rscript", "test.R", EXAMPLES / example], cwd=self.folder, text=True,
                                          env=os.environ | {"R_LIBS": str(self.library), "PATH": path,
                                                            "LC_ALL": "C.UTF-8"})
        return [None if word == "NA" else int(word) for word in printed.split()]

    def write_table(self, name: str, header: str, rows: list[tuple]) -> None:
        lines = [",".join(f'"{cell}"' if isinstance(cell, str) else str(cell) for cell in row) for row in rows]
        (self.folder / name).write_text("\n".join([header, *lines, ""]), encoding="utf-8")

    def check_build(self, build: Path, pairs: list[tuple[int, int]]) -> list[int | None]:
        found = self.numbers_from_r(
            "legal_routes.R", 'route_weights(load_build("out/town/car/current"), pairs$from, pairs$to)', pairs)
        arrival = vector(build, "arrival_node")
        expected = distances_in(build, vector(build, "route_weight"), [(s, arrival[t]) for s, t in pairs])
        self.assertTrue(found == expected)
        return found

    def test_a_data_frame_with_ids_of_any_kind(self) -> None:
        generator = random.Random(1)
        numbers = [100000 * node for node in range(200)] + [2**53 - 1, 2**53 - 2]
        for ids in (numbers, [f"Köln, Tor {node}" for node in range(200)] + ["007", "7"]):
            edges = [(*generator.choices(ids, k=2), generator.randrange(20)) for _ in range(500)]
            edges += [(node, generator.choice(ids), 30) for node in ids]
            self.write_table("edges.csv", "from,to,cost", edges)
            pairs = [(source, target) for source in ids[::20] for target in ids]
            found = self.numbers_from_r("data_frame.R", """
                metric <- cpp_cch_customize(prepare_cch(read_table("edges.csv")))
                get_distance_pair(metric, as_id(pairs$from), as_id(pairs$to))""", pairs)
            reached = {source: dijkstra(lambda node: [edge[1:] for edge in edges if edge[0] == node], source)
                       for source in ids[::20]}
            self.assertTrue(found == [reached[source].get(target) for source, target in pairs])

    def test_a_split_build_takes_no_forbidden_turn(self) -> None:
        plain = self.publish("", awkward_town() + ISLAND)
        first_out, head, weight = (vector(plain, name) for name in ("first_out", "head", "route_weight"))
        bans = list(zip(vector(plain, "forbidden_turn_from_arc"), vector(plain, "forbidden_turn_to_arc")))
        tail = [node for node in range(len(first_out) - 1) for _ in range(first_out[node], first_out[node + 1])]
        pairs = [(tail[a], head[b]) for a, b in bans]
        pairs += [(source, target) for source in range(0, tail[-1], 20) for target in range(tail[-1] + 1)]
        found = self.check_build(self.publish("split_junctions: true", awkward_town() + ISLAND), pairs)
        self.assertIn(None, found)

        # Where the forbidden turn is the only best route, a legal one must weigh more.
        tempted = 0
        for (a, b), pair, legal in zip(bans, pairs, found):
            without_a = [2**40 if arc == a else value for arc, value in enumerate(weight)]
            without_b = [2**40 if arc == b else value for arc, value in enumerate(weight)]
            if all(distances_in(plain, other, [pair])[0] > weight[a] + weight[b] for other in (without_a, without_b)):
                self.assertGreater(legal, weight[a] + weight[b])
                tempted += 1
        self.assertGreater(tempted, 10)

    def test_a_build_with_a_node_100000(self) -> None:
        self.roadcut("generate", "-o", "map.osm.pbf", "--size", "120000")
        (self.folder / "regions.yaml").write_text(
            "regions: {town: {extract: map.osm.pbf, split_junctions: true, preset: fast}}")
        self.roadcut("build", "regions.yaml")
        self.check_build(self.folder / "out/town/car/current", [(100000, 0), (100000, 99999), (0, 100000)])


if __name__ == "__main__":
    if len(sys.argv) < 3:
        script_test.skip("install cppRoutingCCH, and set CMAKE_OPTIONS=-DROADCUT_CPPROUTING=ITS_R_LIBRARY")
    CppRouting.library = Path(sys.argv.pop(2)).resolve()
    script_test.main()
