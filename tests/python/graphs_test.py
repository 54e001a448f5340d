"""Sparse matrices and NetworkX graphs work in one call."""
import unittest

import script_test
from grids import grid

import numpy as np
import roadcut

try:
    import networkx
    from scipy import sparse
except ImportError:
    script_test.skip("install the Debian packages python3-networkx and python3-scipy")

COUNT, TAIL, HEAD = grid(12)
EXPECTED = roadcut.cch_order(COUNT, TAIL, HEAD)
FIGURES = roadcut.evaluate_order(COUNT, TAIL, HEAD, EXPECTED)


class SparseMatrices(unittest.TestCase):
    def test_of_every_layout_give_the_order_of_their_entries(self) -> None:
        for kind in (sparse.coo_matrix, sparse.coo_array):
            matrix = kind((np.full(len(TAIL), 0.25), (TAIL, HEAD)), shape=(COUNT, COUNT))
            for layout in ("coo", "csr", "csc", "lil", "dok", "dia"):
                np.testing.assert_array_equal(roadcut.cch_order(matrix.asformat(layout)), EXPECTED)
            self.assertEqual(roadcut.evaluate_order(matrix, EXPECTED), FIGURES)

    def test_keep_an_arc_of_length_zero(self) -> None:
        matrix = sparse.csr_matrix((np.zeros(len(TAIL)), (TAIL, HEAD)), shape=(COUNT, COUNT))
        np.testing.assert_array_equal(roadcut.cch_order(matrix), EXPECTED)

    def test_must_be_square_and_sparse(self) -> None:
        with self.assertRaisesRegex(ValueError, "square"):
            roadcut.cch_order(sparse.csr_matrix((2, 3)))
        with self.assertRaisesRegex(TypeError, "sparse matrix.*ndarray"):
            roadcut.cch_order(np.eye(3))


class NetworkXGraphs(unittest.TestCase):
    def test_as_osmnx_makes_them_are_ordered_by_their_osm_ids(self) -> None:
        osm_ids = 10**13 - 7 * np.arange(COUNT)
        graph = networkx.MultiDiGraph()
        graph.add_nodes_from(osm_ids.tolist())
        graph.add_edges_from([*zip(osm_ids[TAIL], osm_ids[HEAD])] * 2 + [(osm_ids[0], osm_ids[0])], length=1.5)
        order = roadcut.cch_order(graph)
        self.assertEqual(order.dtype, np.int64)
        np.testing.assert_array_equal(order, osm_ids[EXPECTED])
        self.assertEqual(roadcut.evaluate_order(graph, order), FIGURES)
        np.testing.assert_array_equal(roadcut.cch_order(graph, demand={osm_ids[5]: 9}),
                                      osm_ids[roadcut.cch_order(COUNT, TAIL, HEAD, demand={5: 9})])
        with self.assertRaisesRegex(ValueError, "demand names 5, which is no node"):
            roadcut.cch_order(graph, demand={5: 9})

    def test_may_have_nodes_of_any_type(self) -> None:
        graph = networkx.grid_2d_graph(9, 20)
        graph.add_nodes_from(["island", 2**70])
        self.assertCountEqual(roadcut.cch_order(graph), graph)
        separation = roadcut.find_separator(graph)
        self.assertEqual(len(separation.separator), 9)
        self.assertEqual(list(networkx.edge_boundary(graph, *map(set, separation.blocks))), [])


if __name__ == "__main__":
    script_test.main()
