"""The package's functions on graphs."""
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import check_permutation, whole_number
from ._graphs import Demand, GraphOrNodeCount, Nodes, as_graph
from ._labels import check_order_is_sequence
from ._waiting import run_interruptibly

MOST_IMBALANCE = 0.99


def _seed_and_threads(seed: SupportsIndex, threads: SupportsIndex | None) -> tuple[int, int]:
    return whole_number("seed", seed, 2**64 - 1), whole_number("threads", 0 if threads is None else threads, 2**31 - 1)


def cch_order(node_count: GraphOrNodeCount, tail: ArrayLike | None = None, head: ArrayLike | None = None, *,
              preset: str = "lsflow", seed: SupportsIndex = 1, threads: SupportsIndex | None = None,
              demand: Demand | None = None, demand_share: float = _core.DEFAULT_DEMAND_SHARE,
              progress: Callable[[float], object] | None = None, cancel: threading.Event | None = None) -> NDArray[Any]:
    """Computes a contraction order: element r is the node of rank r, and rank 0 is contracted first.

    The result is an array of uint32 with the bytes that `roadcut order` writes, on any number of threads. For a
    NetworkX graph it holds the graph's own nodes, as int64 if all are integers and else as objects. Other Python
    threads run meanwhile, and Ctrl-C stops the call.

    Args:
        node_count, tail, head: The graph. A sparse matrix, a NetworkX graph or a `Build` stands alone, in the place
            of node_count.
        preset: "fast", "lsflow", "best" or "paper".
        seed: Equal seeds give equal orders.
        threads: The most threads to use; by default all cores.
        demand: How many trips begin or end at each node, in any unit: one weight for each node in the graph's order,
            or a mapping or a pandas Series from some nodes to their weights. Queries between such nodes get faster.
        demand_share: From 0 to below 1: how far the order follows the demand rather than treating all nodes alike.
        progress: Gets the finished share of the work, rising to 1, in the calling thread. Its exceptions stop the call.
        cancel: Setting this event from another thread stops the call.

    Raises:
        ValueError: An id is negative or too large, lengths disagree, or an option is out of range.
        TypeError: An id is no integer, or the graph has none of the known forms.
        Cancelled: `cancel` was set.
    """
    presets = _core.Preset.__members__
    if preset not in presets:
        raise ValueError(f"preset is {preset!r}, but must be one of {', '.join(presets)}")
    seed_number, thread_count = _seed_and_threads(seed, threads)
    graph = as_graph(node_count, tail, head)
    weights = graph.weights(demand)
    order = run_interruptibly(
        lambda control: _core.cch_order(graph.node_count, graph.tail, graph.head, presets[preset], seed_number,
                                        thread_count, weights, float(demand_share), control), progress, cancel)
    return graph.nodes(np.frombuffer(order, np.uint32).copy())


def evaluate_order(node_count: GraphOrNodeCount, tail: Any = None, head: ArrayLike | None = None,
                   order: Nodes | None = None, *, demand: Demand | None = None) -> dict[str, float]:
    """Says what a CCH would cost with an order from any tool, by the keys of `roadcut evaluate --json`.

    Call it as `evaluate_order(node_count, tail, head, order)` or as `evaluate_order(graph, order)`. The arguments are
    those of `cch_order`, and its result. Lower is better for every figure: query time follows `search_arcs_avg`,
    customization `triangles`, and memory `cch_arcs`. A demand adds `demand_search_nodes_avg` and
    `demand_search_arcs_avg`.

    Raises:
        ValueError: The order is no permutation of the nodes, or as `cch_order` does.
    """
    if order is None and head is None:
        order, tail = tail, None
    if order is None:
        raise TypeError("evaluate_order needs an order after the graph")
    graph = as_graph(node_count, tail, head)
    check_order_is_sequence(order)
    ids = graph.ids("order", order)
    check_permutation(ids, graph.node_count)
    return _core.evaluate(graph.node_count, graph.tail, graph.head, ids, graph.weights(demand))


@dataclass(frozen=True, eq=False)
class Separation:
    """Two blocks with no edge between them, and the nodes that separate them.

    Attributes:
        separator: Its nodes.
        blocks: The nodes of each block. On a clique, one is empty.
        parts: For each node in the graph's order, 0 or 1 for its block, or 2 for the separator.
    """

    separator: NDArray[Any]
    blocks: tuple[NDArray[Any], NDArray[Any]]
    parts: NDArray[np.uint8]


def find_separator(node_count: GraphOrNodeCount, tail: ArrayLike | None = None, head: ArrayLike | None = None, *,
                   imbalance: float = _core.DEFAULT_IMBALANCE, seed: SupportsIndex = 1,
                   threads: SupportsIndex | None = None, cancel: threading.Event | None = None) -> Separation:
    """Finds one small node separator, the same as `roadcut separate`.

    `imbalance`, from 0 to 0.99, is the share by which a block may exceed half of the graph. The other arguments and
    the exceptions are those of `cch_order`.
    """
    if not 0 <= imbalance <= MOST_IMBALANCE:
        raise ValueError(f"imbalance is {imbalance}, but must be from 0 to {MOST_IMBALANCE}")
    seed_number, thread_count = _seed_and_threads(seed, threads)
    graph = as_graph(node_count, tail, head)
    part_bytes = run_interruptibly(
        lambda control: _core.separate(graph.node_count, graph.tail, graph.head, imbalance, seed_number, thread_count,
                                       control), cancel=cancel)
    parts = np.frombuffer(part_bytes, np.uint8).copy()
    first, second, separator = (graph.nodes(np.flatnonzero(parts == part).astype(np.uint32)) for part in range(3))
    return Separation(separator, (first, second), parts)
