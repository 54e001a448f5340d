"""`formats: [gr-bin]`, read with none of roadcut's code."""
import io
import struct
from array import array
from pathlib import Path

import script_test
from engine_roads import ISLAND, EngineTest, awkward_town, tenths, vector


def read_gr_bin(file: Path) -> dict[str, list[int]]:
    stream = io.BytesIO(file.read_bytes())

    def numbers(count: int) -> list[int]:
        return list(struct.unpack(f"<{count}i", stream.read(4 * count)))

    nodes, arcs = numbers(2)
    graph = {"first_out": [0, *numbers(nodes - 1), arcs], "head": numbers(*numbers(1))}
    for expected in (nodes, arcs):
        for _ in range(*numbers(1)):
            name = b"".join(iter(lambda: stream.read(1), b"\0")).decode()
            size, count = numbers(2)
            assert count == expected, name
            graph[name] = array("q" if name == "osm_node_id" else "i", stream.read(size - 4)).tolist()
    assert stream.read() == b""
    return graph


class GrBin(EngineTest):
    def check(self, build: Path) -> None:
        places = zip(vector(build, "latitude", "f"), vector(build, "longitude", "f"))
        self.assertEqual(read_gr_bin(build / "graph.gr.bin"), {
            "first_out": vector(build, "first_out"), "head": vector(build, "head"),
            "lat_lng": [round(degrees * 1e6) for place in places for degrees in place],
            "osm_node_id": vector(build, "osm_node_id", "q"), "length": vector(build, "geo_distance"),
            "travel_time": tenths(vector(build, "route_weight"))})
        self.assertLessEqual({"graph.gr.bin", "cch.sep.bin"}, self.manifest()["files"].keys())

    def test_has_the_engines_units(self) -> None:
        build = self.publish("formats: [gr-bin]", "n5 x-0.25 y0.5\nn8000000000 x-0.25 y0.5625\n"
                                                  "w1 Thighway=primary Nn5,n8000000000\n")
        graph = read_gr_bin(build / "graph.gr.bin")
        self.assertEqual(graph["lat_lng"], [500000, -250000, 562500, -250000])
        self.assertEqual(graph["osm_node_id"], [5, 8000000000])
        self.assertEqual(graph["length"], [6949, 6949])
        route = self.roadcut_json("route", build, "--from", "0.5,-0.25", "--to", "0.5625,-0.25")
        self.assertAlmostEqual(graph["travel_time"][0] / 10, route["seconds"], delta=0.051)

    def test_a_split_graph_keeps_the_price_of_its_last_resort(self) -> None:
        build = self.publish("formats: [gr-bin], split_junctions: true", awkward_town())
        self.check(build)
        self.assertIn(6 * 36000, read_gr_bin(build / "graph.gr.bin")["travel_time"])
        self.assertIn("without asserts", self.last.stderr)

    def test_follows_the_graph_from_night_to_night(self) -> None:
        keys = "warm_start: true, keep: 1"
        first = self.publish(keys, awkward_town())
        self.check(second := self.publish(f"{keys}, formats: [gr-bin]", awkward_town()))
        self.assertTrue(self.manifest()["import_skipped"])
        self.assertEqual(self.night(awkward_town()), "skipped: nothing changed")
        self.check(self.publish(f"{keys}, formats: [gr-bin]", awkward_town(seed=2).replace("Nn1,n9004", "Nn2,n9004")))
        self.assertEqual(self.manifest()["order"]["start"], "warm")
        self.assertFalse(first.exists() or second.exists())
        last = self.publish(f"{keys}, formats: [sep-bin]", (self.folder / "town.opl").read_text())
        self.assertFalse((last / "graph.gr.bin").exists())

    def test_says_what_to_set_before_it_orders_a_graph_in_pieces(self) -> None:
        one_way_out = "n9101 x-0.01 y0\nw9101 Thighway=residential,oneway=yes Nn1,n9101\n"
        for piece, keys in ((ISLAND, ""), (ISLAND, "split_junctions: true"), (one_way_out, "")):
            self.configure(f"formats: [gr-bin], {keys}")
            self.assertRegex(self.night(awkward_town() + piece, "--force"), "^failed: .*'largest_component: true'")
            self.assertNotIn("order in", self.last.stderr)
            self.check(self.publish(f"formats: [gr-bin], largest_component: true, {keys}", awkward_town() + piece))

    def test_is_no_format_of_an_order(self) -> None:
        build = self.publish("formats: [gr-bin]", awkward_town())
        result = self.attempt("order", str(build), "-o", "order", "--format", "gr-bin")
        self.assertEqual(result.returncode, 2)
        self.assertFalse((self.folder / "order").exists())


if __name__ == "__main__":
    script_test.main()
