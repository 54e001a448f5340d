"""Labels and masks are used or refused, and never dropped in silence."""
import warnings
from collections import Counter
from typing import Any

import script_test
from grids import grid

import numpy as np
import roadcut

try:
    import networkx
    import pandas as pd
    import xarray
except ImportError:
    script_test.skip("install the Debian packages python3-networkx, python3-pandas and python3-xarray")

GRID = COUNT, TAIL, HEAD = grid(12)
ORDER = roadcut.cch_order(*GRID)
# Every node occurs, so that the counts have the length of a list of weights.
TRIPS = pd.Series([*range(COUNT), *[143] * 900, *[130] * 500, *[7] * 40])
WEIGHTS = np.bincount(TRIPS)
FITTED = roadcut.cch_order(*GRID, demand=WEIGHTS)
FIGURES = roadcut.evaluate_order(*GRID, ORDER, demand=WEIGHTS)


def named_grid(names: list[Any]) -> Any:
    graph = networkx.Graph()
    graph.add_nodes_from(names)
    graph.add_edges_from((names[tail], names[head]) for tail, head in zip(TAIL, HEAD))
    return graph


class Labels(script_test.FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", UserWarning)

    def test_a_demand_is_read_by_its_labels(self) -> None:
        counts = TRIPS.value_counts()
        self.assertNotEqual(roadcut.cch_order(*GRID, demand=counts.to_numpy()).tolist(), FITTED.tolist())
        demands = [counts, counts.astype("Int64"), counts.astype(object), counts.to_frame(), counts.to_dict(),
                   Counter(TRIPS), TRIPS.to_frame().value_counts(), TRIPS.astype("category").value_counts(),
                   pd.Series([*TRIPS, None]).value_counts(), pd.Series(1, index=TRIPS), pd.Series(WEIGHTS),
                   xarray.DataArray(counts.to_numpy(), {"node": counts.index.to_numpy()}), xarray.DataArray(WEIGHTS)]
        for number, demand in enumerate(demands):
            with self.subTest(number):
                np.testing.assert_array_equal(roadcut.cch_order(*GRID, demand=demand), FITTED)
                self.assertEqual(roadcut.evaluate_order(*GRID, ORDER, demand=demand), FIGURES)

    def test_nodes_that_a_series_lacks_have_no_demand(self) -> None:
        for weights in ({140: 3.0, 2: 1.0}, {}):
            np.testing.assert_array_equal(roadcut.cch_order(*GRID, demand=pd.Series(weights, dtype=float)),
                                          roadcut.cch_order(*GRID, demand=[weights.get(v, 0) for v in range(COUNT)]))

    def test_repeated_labels_warn_where_the_weights_could_be_meant_by_position(self) -> None:
        with self.assertWarnsRegex(UserWarning, "added up"):
            figures = roadcut.evaluate_order(3, [0], [1], [0, 1, 2], demand=pd.Series([1, 2, 4], [0, 1, 0]))
        self.assertEqual(figures, roadcut.evaluate_order(3, [0], [1], [0, 1, 2], demand=[5, 2, 0]))

    def test_the_labels_are_the_nodes_of_a_networkx_graph(self) -> None:
        for name in (lambda v: 10**13 - v, str, lambda v: divmod(v, 12), lambda v: COUNT - 1 - v):
            names = [name(v) for v in range(COUNT)]
            demand = pd.Series(Counter(names[v] for v in TRIPS)).sort_values()
            self.assertEqual(roadcut.cch_order(named_grid(names), demand=demand).tolist(), [names[v] for v in FITTED])

    def test_a_default_index_means_positions_unless_it_names_the_nodes(self) -> None:
        order = roadcut.cch_order(named_grid(list(range(1, COUNT + 1))), demand=pd.Series(WEIGHTS))
        np.testing.assert_array_equal(order - 1, FITTED)
        with self.assertWarnsRegex(UserWarning, "default index") as warned:
            order = roadcut.cch_order(named_grid(list(range(COUNT))[::-1]), demand=pd.Series(WEIGHTS[::-1]))
        self.assertEqual(warned.filename, __file__)
        np.testing.assert_array_equal(COUNT - 1 - order, FITTED)

    def test_a_builds_osm_ids_may_label_its_demand_only_in_their_order(self) -> None:
        (self.folder / "regions.yaml").write_text("regions: {demo: {extract: map.osm.pbf}}")
        self.roadcut("generate", "-o", "map.osm.pbf", "--size", "300")
        self.roadcut("build", "regions.yaml")
        build = roadcut.open_build(self.folder / "out/demo/car")
        demand = pd.Series(np.arange(build.node_count) ** 4.0, index=build.osm_node_id)
        np.testing.assert_array_equal(roadcut.cch_order(build, demand=demand),
                                      roadcut.cch_order(build, demand=demand.to_numpy()))
        with self.assertRaisesRegex(ValueError, "demand.index"):
            roadcut.cch_order(build, demand=demand[::-1])

    def test_a_demand_with_a_bad_label_or_weight_is_refused(self) -> None:
        cases = [(pd.Series(WEIGHTS, index=range(1, COUNT + 1)), r"demand.index\[143\] is 144.*to_numpy"),
                 (pd.Series({-1: 1}), "is -1"), (pd.Series({"a": 1}), "is 'a'"), (pd.Series({1.5: 1}), "is 1.5"),
                 (pd.Series([1, None]).value_counts(dropna=False), "is nan"), (pd.Series({2.0**60: 1}), "exact"),
                 (pd.Series({9: np.nan}), r"demand\[9\] is nan"), (pd.Series([2, -1], [9, 9]), r"demand\[9\] is -1"),
                 (pd.Series([1, None], [3, 9], "Int64"), r"demand\[9\] is nan"),
                 (pd.DataFrame({"node": [1], "trips": [2]}), "2 columns"),
                 (np.ma.masked_equal(WEIGHTS, 1), "masked")]
        for demand, words in cases:
            with self.subTest(words), self.assertRaisesRegex((ValueError, TypeError), words):
                roadcut.cch_order(*GRID, demand=demand)
        with self.assertRaisesRegex(ValueError, "demand.index names 5, which is no node"):
            roadcut.cch_order(named_grid([str(v) for v in range(COUNT)]), demand=pd.Series({5: 1}))

    def test_tail_and_head_are_paired_by_position_unless_their_labels_pair_them_otherwise(self) -> None:
        arcs = pd.DataFrame({"u": TAIL, "v": HEAD}).sample(frac=1, random_state=1)
        np.testing.assert_array_equal(roadcut.cch_order(COUNT, arcs.u, arcs.v.astype("Int64")), ORDER)
        path = pd.Series([3, 1, 0, 2])
        np.testing.assert_array_equal(roadcut.cch_order(4, path[:-1], path[1:]),
                                      roadcut.cch_order(4, [3, 1, 0], [1, 0, 2]))
        with self.assertRaisesRegex(ValueError, "same index in different orders"):
            roadcut.find_separator(COUNT, arcs.u.sort_values(), arcs.v)
        with self.assertRaisesRegex(TypeError, r"head\[\d\] is .*must be integers"):
            roadcut.cch_order(3, [0, 1], pd.Series([1, None], dtype="Int64"))

    def test_an_order_lists_its_nodes_by_rank(self) -> None:
        graph = named_grid(list(range(COUNT)))
        rank = {node: rank for rank, node in enumerate(ORDER.tolist())}
        for order in (pd.Series(ORDER), rank, dict.fromkeys(rank), iter(rank)):
            self.assertEqual(roadcut.evaluate_order(graph, order, demand=WEIGHTS), FIGURES)
        for order in (dict(sorted(rank.items())), dict(enumerate(ORDER)), set(rank), pd.DataFrame([ORDER])):
            with self.assertRaisesRegex(TypeError, "by rising rank"):
                roadcut.evaluate_order(graph, order)
        with self.assertRaisesRegex(ValueError, "order has masked"):
            roadcut.evaluate_order(graph, np.ma.masked_equal(ORDER, 1))
        with self.assertWarnsRegex(UserWarning, "read by position"):
            self.assertEqual(roadcut.evaluate_order(*GRID, pd.Series(ORDER, index=ORDER), demand=WEIGHTS), FIGURES)


if __name__ == "__main__":
    script_test.main()
