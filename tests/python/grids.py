"""Graphs for the tests of the Python package."""


def grid(side: int) -> tuple[int, list[int], list[int]]:
    """node_count, tail and head of a square grid."""
    nodes = range(side * side)
    arcs = [(node, node - 1) for node in nodes if node % side > 0] + [(node, node - side) for node in nodes[side:]]
    return len(nodes), [tail for tail, _ in arcs], [head for _, head in arcs]
