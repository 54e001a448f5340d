"""Searches in a .hsgr by the rules of OSRM's server, and Dijkstra's algorithm on the turns to judge them by."""
import heapq
from collections.abc import Collection, Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from archives import Archive, part
from extraction import DURATION_BITS, TOP_BIT, Extraction, signed_duration

FORWARD, BACKWARD = 1, 2

Cost = tuple[int, int]  # Weight and duration.


class Edge(NamedTuple):
    upper: int
    via: int  # A shortcut's middle node, or else the number of a turn.
    is_shortcut: bool
    weight: int
    duration: int
    directions: int
    length: float


class Label(NamedTuple):
    weight: int
    duration: int
    parent: int


class Route(NamedTuple):
    cost: Cost
    nodes: list[int]  # Joined by edges, which may be shortcuts.


class Lane:
    """The edges that one filter lets through, at the nodes that store them."""

    def __init__(self, edges: list[list[Edge]]) -> None:
        self.edges = edges
        self.search_upward = cache(self._search_upward)

    def _search_upward(self, start: int, direction: int) -> dict[int, Label]:
        labels, queue = {start: Label(0, 0, start)}, [(0, 0, start)]
        while queue:
            weight, duration, node = heapq.heappop(queue)
            if labels[node][:2] != (weight, duration):
                continue
            is_stalled = any(edge.directions & ~direction and edge.upper in labels and
                             labels[edge.upper].weight + edge.weight < weight for edge in self.edges[node])
            for edge in () if is_stalled else self.edges[node]:
                if edge.directions & direction:
                    cost = weight + edge.weight, duration + edge.duration
                    if edge.upper not in labels or cost < labels[edge.upper][:2]:
                        labels[edge.upper] = Label(*cost, node)
                        heapq.heappush(queue, (*cost, edge.upper))
        return labels

    def route(self, source: int, target: int) -> Route | None:
        """From a node to itself, this is the round trip of a route that ends behind its start on the same road."""
        up, down = self.search_upward(source, FORWARD), self.search_upward(target, BACKWARD)
        meetings = [(up[node].weight + down[node].weight, up[node].duration + down[node].duration, node)
                    for node in up.keys() & down.keys() if not node == source == target]
        loops = [edge for edge in self.edges[source] if source == target == edge.upper and edge.directions & FORWARD]
        if loops:
            meetings.append((min(loop.weight for loop in loops), min(loop.duration for loop in loops), source))
        if not meetings:
            return None
        weight, duration, middle = min(meetings)
        nodes = [middle, middle] if middle == source == target else [middle]
        while nodes[0] != source:
            nodes.insert(0, up[nodes[0]].parent)
        while nodes[-1] != target:
            nodes.append(down[nodes[-1]].parent)
        return Route((weight, duration), nodes)

    def edge_between(self, tail: int, head: int) -> Edge:
        """The server has only the two nodes when it unpacks, and takes the first of the lightest edges."""
        edges = ([edge for edge in self.edges[tail] if edge.upper == head and edge.directions & FORWARD] or
                 [edge for edge in self.edges[head] if edge.upper == tail and edge.directions & BACKWARD])
        assert edges, f"the server would crash, since no edge leads from {tail} to {head}"
        return min(edges, key=lambda edge: edge.weight)

    def unpack(self, nodes: list[int]) -> Iterator[tuple[int, int, Edge]]:
        """The tail, head and edge of each turn."""
        for tail, head in pairwise(nodes):
            edge = self.edge_between(tail, head)
            yield from self.unpack([tail, edge.via, head]) if edge.is_shortcut else [(tail, head, edge)]


class Hierarchy:
    def __init__(self, base: Path, weight_name: str) -> None:
        archive, metric = Archive.read(part(base, "hsgr")), f"/ch/metrics/{weight_name}"
        self.version = archive.version
        self.checksum, = archive.numbers("/ch/connectivity_checksum", "I")
        first_edge = archive.numbers(f"{metric}/contracted_graph/node_array", "I")
        rows = archive.rows(f"{metric}/contracted_graph/edge_array", "IIiIf")
        edges = [Edge(upper, via % TOP_BIT, via >= TOP_BIT, weight, signed_duration(word), word >> DURATION_BITS,
                      length) for upper, via, weight, word, length in rows]
        assert first_edge == sorted(first_edge) and first_edge[0] == 0 and first_edge[-1] == len(edges)
        self.lanes = []
        for number in range(archive.count(f"{metric}/exclude")):
            passes = archive.flags(f"{metric}/exclude/{number}/edge_filter")
            assert len(passes) == len(edges)
            self.lanes.append(Lane([[edges[index] for index in range(*ends) if passes[index]]
                                    for ends in pairwise(first_edge)]))


class TurnGraph:
    """The open turns between the nodes that a mask leaves. None leads from a node to itself, or weighs less than 1."""

    def __init__(self, extraction: Extraction, mask: int) -> None:
        self.nodes = [number for number, node in enumerate(extraction.nodes) if not node.classes & mask]
        self.exits: dict[int, dict[int, Cost]] = {node: {} for node in self.nodes}
        for turn in extraction.turns:
            if turn.tail != turn.head and turn.tail in self.exits and turn.head in self.exits and not turn.is_closed:
                cost = max(turn.weight, 1), turn.duration
                self.exits[turn.tail][turn.head] = min(cost, self.exits[turn.tail].get(turn.head, cost))

    def costs(self, source: int, targets: Collection[int]) -> dict[int, Cost]:
        """Of the best routes with at least one turn, to those of the targets that have one."""
        queue = sorted((*cost, head) for head, cost in self.exits[source].items())
        settled: dict[int, Cost] = {}
        missing = set(targets)
        while queue and missing:
            weight, duration, node = heapq.heappop(queue)
            if node not in settled:
                settled[node] = weight, duration
                missing.discard(node)
                for head, cost in self.exits[node].items():
                    if head not in settled:
                        heapq.heappush(queue, (weight + cost[0], duration + cost[1], head))
        return {target: settled[target] for target in targets if target in settled}
