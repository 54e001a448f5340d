"""Brings each form of a graph into one. SciPy and NetworkX are recognised by their methods, and never imported."""
import warnings
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol, SupportsIndex, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Ids, Weights, check_unmasked, demand_weights, node_ids, whole_number
from ._builds import Build
from ._labels import BY_POSITION, as_series, check_rows_match, labels_of

MOST_NODES = 2**31 - 1


@runtime_checkable
class SparseMatrix(Protocol):
    def tocoo(self) -> Any: ...


@runtime_checkable
class NetworkXGraph(Protocol):
    def adjacency(self) -> Any: ...


GraphOrNodeCount = SupportsIndex | SparseMatrix | NetworkXGraph | Build
Demand = ArrayLike | Mapping[Any, float]
Nodes = ArrayLike | Iterable[Hashable]


@dataclass(frozen=True)
class Graph:
    node_count: int
    tail: Ids
    head: Ids
    # Only for a NetworkX graph: the id of each of its nodes, in the order of the ids.
    id_of: dict[Hashable, int] | None = None
    # Only for a Build.
    osm_node_id: NDArray[np.int64] | None = None

    def ids(self, name: str, nodes: Any) -> Ids:
        """The ids of nodes as the caller knows them."""
        if self.id_of is None:
            return node_ids(name, nodes, self.node_count)
        check_unmasked(name, nodes)
        try:
            return np.fromiter((self.id_of[node] for node in nodes), np.uint32)
        except KeyError as unknown:
            raise ValueError(f"{name} names {unknown}, which is no node of the graph") from None

    def nodes(self, ids: Ids) -> NDArray[Any]:
        """The inverse of `ids`."""
        if self.id_of is None:
            return ids
        are_numbers = all(isinstance(node, (int, np.integer)) and -2**63 <= int(node) < 2**63 for node in self.id_of)
        nodes: NDArray[Any] = np.fromiter(self.id_of, np.int64 if are_numbers else object, self.node_count)
        return nodes[ids]

    def weights(self, demand: Demand | None) -> Weights:
        """Empty without a demand."""
        if demand is None:
            return np.empty(0, np.float32)
        series = as_series("demand", demand)
        if series is not None:
            demand = self._weights_of_series(series)
        elif isinstance(demand, Mapping):
            demand = self._sum_by_node("demand", list(demand), list(demand.values()))
        return demand_weights(demand, self.node_count).astype(np.float32)

    def _weights_of_series(self, series: Any) -> NDArray[Any]:
        labels = labels_of(series)
        values: NDArray[Any] = np.where(series.isna(), np.nan, series.to_numpy())
        if len(labels) == self.node_count:
            # Two indexes name no nodes, but show that the weights are in the graph's order.
            if self.osm_node_id is not None and labels == self.osm_node_id.tolist():
                return values
            if labels == list(range(self.node_count)):
                if self.id_of is None or not all(label in self.id_of for label in labels):
                    return values
                if hasattr(series.index, "step") and labels != list(self.id_of):
                    warnings.warn("demand has pandas' default index, which is taken to name the graph's nodes. "
                                  f"{BY_POSITION}; to confirm the index, its .to_dict()", stacklevel=4)
            elif not series.index.is_unique:
                warnings.warn(f"demand repeats labels, whose weights are added up. {BY_POSITION}", stacklevel=4)
        return self._sum_by_node("demand.index", labels, values, f". {BY_POSITION}")

    def _sum_by_node(self, name: str, labels: list[Hashable], values: ArrayLike, remedy: str = "") -> NDArray[Any]:
        try:
            ids = self.ids(name, labels)
        except (ValueError, TypeError) as error:
            raise type(error)(f"{error}{remedy}") from None
        return np.bincount(ids, demand_weights(values, len(ids), labels), self.node_count)


def _from_arcs(node_count: SupportsIndex, tail: ArrayLike, head: ArrayLike) -> Graph:
    count = whole_number("node_count", node_count, MOST_NODES)
    graph = Graph(count, node_ids("tail", tail, count), node_ids("head", head, count))
    if len(graph.tail) != len(graph.head):
        raise ValueError(f"tail has {len(graph.tail)} elements and head {len(graph.head)}, "
                         "but both need one for each arc")
    check_rows_match(tail, head)
    return graph


def _from_matrix(matrix: SparseMatrix) -> Graph:
    entries = matrix.tocoo()
    if entries.shape != (entries.shape[0],) * 2:
        raise ValueError(f"the matrix has shape {entries.shape}, but that of a graph is square")
    return _from_arcs(entries.shape[0], entries.row, entries.col)


def _from_networkx(graph: NetworkXGraph) -> Graph:
    neighbours = dict(graph.adjacency())
    id_of = {node: number for number, node in enumerate(neighbours)}
    tail = np.repeat(np.arange(len(id_of), dtype=np.uint32), [len(each) for each in neighbours.values()])
    head = np.fromiter((id_of[node] for each in neighbours.values() for node in each), np.uint32, len(tail))
    return Graph(len(id_of), tail, head, id_of)


def as_graph(graph: GraphOrNodeCount, tail: ArrayLike | None, head: ArrayLike | None) -> Graph:
    if tail is None and head is None:
        if isinstance(graph, Build):
            return replace(_from_arcs(graph.node_count, graph.tail, graph.head), osm_node_id=graph.osm_node_id)
        if isinstance(graph, SparseMatrix):
            return _from_matrix(graph)
        if isinstance(graph, NetworkXGraph):
            return _from_networkx(graph)
    elif tail is not None and head is not None and isinstance(graph, SupportsIndex):
        return _from_arcs(graph, tail, head)
    raise TypeError("expected an integer node_count with tail and head, or else only a SciPy sparse matrix, "
                    f"a NetworkX graph or a Build; the first argument is of type {type(graph).__name__}")
