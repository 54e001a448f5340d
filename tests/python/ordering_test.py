"""The package's functions agree with the command line, and refuse what they cannot take as it is."""
import subprocess
import sys
import unittest
from typing import Any

import script_test
from grids import grid

import numpy as np
import roadcut


class SameAsTheCommandLine(script_test.FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.roadcut("generate", "-o", "map.osm.pbf", "--size", "1500")
        self.roadcut("import", "map.osm.pbf", "-o", "graph")
        first_out, head = (np.fromfile(self.folder / "graph" / name, "<u4") for name in ("first_out", "head"))
        self.graph = len(first_out) - 1, np.repeat(np.arange(len(first_out) - 1), np.diff(first_out)), head

    def test_orders(self) -> None:
        cases: list[dict[str, Any]] = [{}, {"preset": "fast", "seed": 2**63 + 5, "threads": 1}, {"preset": "best"},
                                       {"preset": "paper"}]
        for options in cases:
            self.roadcut("order", "graph", "-o", "order", *(f"--{key}={value}" for key, value in options.items()))
            order = roadcut.cch_order(*self.graph, **options)
            self.assertEqual(order.dtype, np.uint32)
            self.assertTrue(order.tobytes() == (self.folder / "order").read_bytes(), options)

    def test_orders_that_fit_a_demand(self) -> None:
        places = np.transpose([np.fromfile(self.folder / "graph" / name, "<f4") for name in ("latitude", "longitude")])
        ends = np.random.default_rng(1).integers(100, size=300)
        np.savetxt(self.folder / "trips.csv", places[ends], "%.7f", ",", header="latitude,longitude", comments="")
        self.roadcut("order", "graph", "-o", "order", "--demand", "trips.csv", "--demand-share", "0.5")
        order = roadcut.cch_order(*self.graph, demand=np.bincount(ends, minlength=len(places)), demand_share=0.5)
        self.assertTrue(order.tobytes() == (self.folder / "order").read_bytes())

    def test_figures(self) -> None:
        order = np.random.default_rng(1).permutation(self.graph[0])
        order.astype("<u4").tofile(self.folder / "order")
        printed = self.roadcut_json("evaluate", "graph", "order")
        figures = roadcut.evaluate_order(*self.graph, order)
        self.assertEqual(figures.keys(), printed.keys())
        for key, value in printed.items():
            self.assertAlmostEqual(figures[key], value, delta=0.01, msg=key)

    def test_separators(self) -> None:
        self.roadcut("separate", "graph", "-o", "parts", "--imbalance", "0.05", "--seed", "3")
        separation = roadcut.find_separator(*self.graph, imbalance=0.05, seed=3)
        parts = np.loadtxt(self.folder / "parts", np.uint8)
        np.testing.assert_array_equal(separation.parts, parts)
        for part, nodes in enumerate((*separation.blocks, separation.separator)):
            np.testing.assert_array_equal(nodes, np.flatnonzero(parts == part))


class Arguments(unittest.TestCase):
    def test_ids_may_be_of_any_integer_type_and_layout(self) -> None:
        count, tail, head = grid(11)
        expected = roadcut.cch_order(count, tail, head)
        for dtype in ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">u4", ">i8", object):
            arcs = np.array([tail, head], dtype).T.copy()[::-1]
            np.testing.assert_array_equal(roadcut.cch_order(np.int8(count), arcs[:, 0], arcs[:, 1]), expected)

    def test_an_id_out_of_range_never_wraps_around(self) -> None:
        heads: list[Any] = [[1, bad] for bad in (-1, 3, 2**32, 2**32 + 1, 1 - 2**32, 2**63, 2**64 + 1, -2**70)]
        heads += [np.array([1, -1], "i1"), np.array([1, 2**32], "i8"), np.array([1, 2**63], "u8")]
        for head in heads:
            with self.assertRaisesRegex(ValueError, rf"head\[1\] is {head[1]}, .* which is 3"):
                roadcut.cch_order(3, [0, 1], head)
        with self.assertRaisesRegex(ValueError, r"tail\[0\] is -1"):
            roadcut.cch_order(3, [-1, 2**63], [0, 1])

    def test_an_id_that_is_no_integer_is_never_rounded(self) -> None:
        tails: list[Any] = [[0.5], np.array([1.0]), ["1"], [None], [True]]
        for tail in tails:
            with self.assertRaisesRegex(TypeError, r"tail\[0\] is .*must be integers"):
                roadcut.cch_order(3, tail, [2])

    def test_each_bad_argument_is_named(self) -> None:
        cases: list[tuple[str, Any]] = [
            ("node_count", -1), ("node_count", 2**32 + 3), ("tail", [0]), ("tail", [[0, 1]]), ("preset", "quick"),
            ("tail", np.ma.masked_equal([0, 1], 1)), ("seed", -1), ("seed", 2**64), ("threads", -1), ("demand", [1]),
            ("demand", []), ("demand", [0, -1, 0]), ("demand", [0, np.nan, 0]), ("demand", [0, 1e60, 0]),
            ("demand", {3: 1}), ("demand_share", 1)]
        for name, value in cases:
            arguments: dict[str, Any] = {"node_count": 3, "tail": [0, 1], "head": [1, 2], name: value}
            with self.subTest(name=name, value=value), self.assertRaisesRegex(ValueError, name):
                roadcut.cch_order(**arguments)
        with self.assertRaisesRegex(ValueError, "imbalance"):
            roadcut.find_separator(3, [0], [1], imbalance=np.nan)
        for order in ([0, 1], [0, 1, 1], [0, 1, 3]):
            with self.assertRaisesRegex(ValueError, "order"):
                roadcut.evaluate_order(3, [0], [1], order)

    def test_a_graph_may_lack_arcs_or_nodes(self) -> None:
        for count in (0, 1, 5):
            order = roadcut.cch_order(count, [], [])
            self.assertEqual(sorted(order), list(range(count)))
            self.assertEqual(roadcut.evaluate_order(count, [], [], order)["cch_arcs"], 0)
            self.assertEqual(len(roadcut.find_separator(count, [], []).parts), count)

    def test_demand_shortens_the_searches_of_its_nodes(self) -> None:
        graph = grid(30)
        corner = {row * 30 + column: 2.5 for row in range(4) for column in range(4)}
        fitted = roadcut.cch_order(*graph, demand=corner)
        np.testing.assert_array_equal(fitted, roadcut.cch_order(*graph, demand=[corner.get(v, 0) for v in range(900)]))
        arcs = [roadcut.evaluate_order(*graph, order, demand=corner)["demand_search_arcs_avg"]
                for order in (fitted, roadcut.cch_order(*graph))]
        self.assertLess(arcs[0], 0.9 * arcs[1])

    def test_results_are_ordinary_arrays_with_every_element_in_its_place(self) -> None:
        path = 7, np.arange(6), np.arange(1, 7)
        order, parts = roadcut.cch_order(*path), roadcut.find_separator(*path, imbalance=0).parts
        self.assertEqual((sorted(order), order[-1]), (list(range(7)), 3))
        self.assertIn(parts.tolist(), ([0, 0, 0, 2, 1, 1, 1], [1, 1, 1, 2, 0, 0, 0]))
        for array in (order, parts):
            self.assertTrue(array.flags.writeable and array.flags.owndata and array.flags.c_contiguous)

    def test_no_optional_package_is_imported(self) -> None:
        code = ("import roadcut, sys; roadcut.cch_order(2, [0], [1], demand=[1, 2]);"
                "print({'scipy', 'networkx', 'pandas', 'xarray'} & {*sys.modules})")
        self.assertEqual(subprocess.check_output([sys.executable, "-c", code]), b"set()\n")


if __name__ == "__main__":
    script_test.main()
