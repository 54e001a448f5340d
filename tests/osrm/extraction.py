"""What osrm-extract leaves for osrm-contract, as plain values, and its files in each version's layout."""
import math
import struct
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from archives import Archive, Version, part

SEGMENT_BITS = 22
CLOSED = (1 << SEGMENT_BITS) - 1
NAME_BYTES = 256
UNUSED_MASK = 255
MOST_SOURCES = 255
TOP_BIT = 1 << 31
DURATION_BITS = 30
SEGMENTS = "/common/segment_data"

Place = tuple[int, int]  # Longitude and latitude, in millionths of a degree.


class Segment(NamedTuple):
    weight: int
    duration: int  # In tenths of a second, as all durations.
    source: int = 0  # The profile, or the number of a speed file.


class Road(NamedTuple):
    """Segment i of either direction lies between the points i and i + 1."""
    points: list[int]
    forward: list[Segment]
    backward: list[Segment]


class Node(NamedTuple):
    """A direction of a road: a node of the graph that is contracted."""
    road: int
    is_forward: bool
    classes: int = 0
    is_in_tiny_component: bool = False


class Penalty(NamedTuple):
    weight: int
    duration: int


class Turn(NamedTuple):
    """Its weight and duration are those of the whole tail, and the penalty."""
    tail: int
    head: int
    weight: int
    duration: int
    length: float
    penalty: Penalty
    points: tuple[int, int, int]
    is_closed: bool = False  # By an update that closes a segment of the tail.


class Profile(NamedTuple):
    weight_name: str
    precision: int  # A weight's decimal places.
    class_names: list[str]
    masks: list[int]  # Each lane of the hierarchy lacks the nodes with one of its mask's classes.

    def excludes(self) -> list[str]:
        """The values that a request's `exclude` may have."""
        return [",".join(name for bit, name in enumerate(self.class_names) if mask >> bit & 1)
                for mask in self.masks if mask]


@dataclass
class Extraction:
    version: Version
    profile: Profile
    places: list[Place] = field(default_factory=list)
    osm_ids: list[int] = field(default_factory=list)
    roads: list[Road] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    turns: list[Turn] = field(default_factory=list)
    checksum: int = 0
    source_names: list[str] = field(default_factory=lambda: ["lua profile"])

    def points_of(self, node: int) -> list[int]:
        """In the order of driving."""
        points = self.roads[self.nodes[node].road].points
        return points if self.nodes[node].is_forward else points[::-1]

    def segments_of(self, node: int) -> list[Segment]:
        road = self.roads[self.nodes[node].road]
        return road.forward if self.nodes[node].is_forward else road.backward[::-1]

    def cost_of(self, node: int) -> tuple[int, int]:
        segments = self.segments_of(node)
        return sum(segment.weight for segment in segments), sum(segment.duration for segment in segments)

    def length_of(self, node: int) -> float:
        return sum(metres(self.places[a], self.places[b]) for a, b in pairwise(self.points_of(node)))


def metres(a: Place, b: Place) -> float:
    """By the cheap ruler: on the plane that touches the WGS 84 ellipsoid in the middle of a band of 0.05 degrees."""
    band = max(abs(a[1] + b[1]) // 2 - 1, 0) // 50_000
    latitude = math.radians((band + 0.5) * 0.05)
    flattening = 1 / 298.257223563
    eccentricity_squared = flattening * (2 - flattening)
    shrink = 1 - eccentricity_squared * math.sin(latitude) ** 2
    east_radius = 6378137 / math.sqrt(shrink)
    north_radius = east_radius * (1 - eccentricity_squared) / shrink
    return math.hypot(math.radians((a[0] - b[0]) / 1e6) * east_radius * math.cos(latitude),
                      math.radians((a[1] - b[1]) / 1e6) * north_radius)


def signed_duration(word: int) -> int:
    """Turns and the hierarchy's edges keep it in the low bits of a word, below a flag for each direction."""
    sign = 1 << DURATION_BITS - 1
    return (word & sign - 1) - (word & sign)


def properties_layout(version: Version) -> str:
    """The weight's name, the classes' names, the masks, and the precision."""
    classes = version.most_classes
    return f"{version.weight_name_offset}x{NAME_BYTES}s{classes * NAME_BYTES}s{classes}s{8 - classes}xI8x"


def properties_archive(extraction: Extraction) -> Archive:
    profile, version = extraction.profile, extraction.version
    names = b"".join(name.encode().ljust(NAME_BYTES, b"\0") for name in profile.class_names)
    masks = bytes(profile.masks).ljust(version.most_classes, bytes([UNUSED_MASK]))
    return Archive(version).add_rows("/common/properties", properties_layout(version),
                                     [(profile.weight_name.encode(), names, masks, profile.precision)])


def geometry_archive(extraction: Extraction) -> Archive:
    """A road has a slot for each point. The forward direction leaves the first one empty, the other the last."""
    roads, empty = extraction.roads, Segment(CLOSED, CLOSED)
    slots = {"forward": [segment for road in roads for segment in (empty, *road.forward)],
             "reverse": [segment for road in roads for segment in (*road.backward, empty)]}
    archive = Archive(extraction.version)
    archive.add_numbers(f"{SEGMENTS}/index", "I", accumulate((len(road.points) for road in roads), initial=0))
    archive.add_numbers(f"{SEGMENTS}/nodes", "I", (point for road in roads for point in road.points))
    for direction, segments in slots.items():
        archive.add_packed(f"{SEGMENTS}/{direction}_weights", SEGMENT_BITS, [s.weight for s in segments])
    for direction, segments in slots.items():
        archive.add_packed(f"{SEGMENTS}/{direction}_durations", SEGMENT_BITS, [s.duration for s in segments])
    for direction, segments in slots.items():
        archive.add_numbers(f"{SEGMENTS}/{direction}_data_sources", "B", (s.source for s in segments))
    return archive


def node_archives(extraction: Extraction) -> dict[str, Archive]:
    nodes, numbers = extraction.nodes, range(len(extraction.nodes))
    annotations = sorted({node.classes for node in nodes}, reverse=True)
    data = Archive(extraction.version).add_rows("/common/ebg_node_data/nodes", "III", (
        (node.road | TOP_BIT * node.is_forward, 1 | TOP_BIT * node.is_in_tiny_component,
         annotations.index(node.classes)) for node in nodes))
    data.add_rows("/common/ebg_node_data/annotations", "IHBB", ((0, 0xFFFF, classes, 1) for classes in annotations))

    # A weight's top bit marks a one-way road.
    two_way = {node.road for node in nodes if not node.is_forward}
    costs = Archive(extraction.version).add_numbers("/extractor/edge_based_node_weights", "I", (
        extraction.cost_of(node)[0] | TOP_BIT * (nodes[node].road not in two_way) for node in numbers))
    costs.add_numbers("/extractor/edge_based_node_durations", "I", (extraction.cost_of(node)[1] for node in numbers))
    costs.add_numbers("/extractor/edge_based_node_distances", "f", map(extraction.length_of, numbers))
    return {"ebg_nodes": data, "enw": costs}


def turn_archives(extraction: Extraction) -> dict[str, Archive]:
    turns, version = extraction.turns, extraction.version
    graph = Archive(version).add_numbers("/common/number_of_edge_based_nodes", "I", [len(extraction.nodes)])
    graph.add_rows("/common/edge_based_edge_list", "IIIifI", (
        (turn.tail, turn.head, number, turn.weight, turn.length, turn.duration | 1 << DURATION_BITS)
        for number, turn in enumerate(turns)))
    graph.add_numbers("/common/connectivity_checksum", "I", [extraction.checksum])
    guidance = Archive(version).add_numbers("/common/connectivity_checksum", "I", [extraction.checksum])
    for name, layout in (("turn_instructions", "B"), ("lane_data_ids", "H"), ("entry_class_ids", "H"),
                         ("pre_turn_bearings", "B"), ("post_turn_bearings", "B")):
        guidance.add_numbers(f"/common/turn_data/{name}", layout, [0] * len(turns))
    return {
        "ebg": graph,
        "edges": guidance,
        "turn_weight_penalties":
            Archive(version).add_numbers("/common/turn_penalty/weight", "h", (t.penalty.weight for t in turns)),
        "turn_duration_penalties":
            Archive(version).add_numbers("/common/turn_penalty/duration", "h", (t.penalty.duration for t in turns)),
        "turn_penalties_index": Archive(version).add_rows("/extractor/turn_index", "III", (t.points for t in turns)),
        # Its bytes start with the number of conditional restrictions.
        "restrictions": Archive(version).add("/common/conditional_restrictions", 8, bytes(8))}


def archives_of(extraction: Extraction) -> dict[str, Archive]:
    """By the suffixes of their files."""
    points = Archive(extraction.version).add_rows("/common/nbn_data/coordinates", "ii", extraction.places)
    points.add_packed("/common/nbn_data/osm_node_ids", extraction.version.osm_id_bits, extraction.osm_ids)
    return {"properties": properties_archive(extraction), "geometry": geometry_archive(extraction), "nbg_nodes": points,
            **node_archives(extraction), **turn_archives(extraction)}


def write_extraction(extraction: Extraction, base: Path) -> None:
    """Overwrites files in place, as osrm-extract does."""
    for suffix, archive in archives_of(extraction).items():
        archive.write(part(base, suffix))
    part(base, "fileIndex").touch()  # osrm-contract wants the server's spatial index, but does not read it.


def read_profile(base: Path) -> Profile:
    archive = Archive.read(part(base, "properties"))
    (weight_name, names, masks, precision), = archive.rows("/common/properties", properties_layout(archive.version))
    texts = [text.partition(b"\0")[0].decode() for text, in struct.iter_unpack(f"{NAME_BYTES}s", weight_name + names)]
    return Profile(texts[0], precision, [name for name in texts[1:] if name], [m for m in masks if m != UNUSED_MASK])


def read_nodes(base: Path) -> list[Node]:
    archive = Archive.read(part(base, "ebg_nodes"))
    classes = archive.numbers("/common/ebg_node_data/annotations", "6xBx")
    return [Node(road % TOP_BIT, road >= TOP_BIT, classes[annotation % TOP_BIT], component >= TOP_BIT)
            for road, component, annotation in archive.rows("/common/ebg_node_data/nodes", "III")]


class StoredRoads:
    """Unpacks a road when it is asked for, since a country has millions."""

    def __init__(self, base: Path) -> None:
        points, archive = Archive.read(part(base, "nbg_nodes")), Archive.read(part(base, "geometry"))
        self.places: list[Place] = points.rows("/common/nbn_data/coordinates", "ii")
        self.osm_ids = points.packed("/common/nbn_data/osm_node_ids", points.version.osm_id_bits)
        self.first_slot = archive.numbers(f"{SEGMENTS}/index", "I")
        self.points = archive.numbers(f"{SEGMENTS}/nodes", "I")
        self.values = {direction: (archive.packed(f"{SEGMENTS}/{direction}_weights", SEGMENT_BITS),
                                   archive.packed(f"{SEGMENTS}/{direction}_durations", SEGMENT_BITS),
                                   archive.numbers(f"{SEGMENTS}/{direction}_data_sources", "B"))
                       for direction in ("forward", "reverse")}

    def __len__(self) -> int:
        return len(self.first_slot) - 1

    def __getitem__(self, road: int) -> Road:
        def segments(direction: str, slots: range) -> list[Segment]:
            weights, durations, sources = self.values[direction]
            return [Segment(weights[slot], durations[slot], sources[slot]) for slot in slots]

        first, end = self.first_slot[road:road + 2]
        return Road(self.points[first:end], segments("forward", range(first + 1, end)),
                    segments("reverse", range(first, end - 1)))


def read_turns(base: Path) -> list[Turn]:
    penalties = [Archive.read(part(base, f"turn_{kind}_penalties")).numbers(f"/common/turn_penalty/{kind}", "h")
                 for kind in ("weight", "duration")]
    points = Archive.read(part(base, "turn_penalties_index")).rows("/extractor/turn_index", "III")
    rows = Archive.read(part(base, "ebg")).rows("/common/edge_based_edge_list", "IIIifI")
    return [Turn(tail, head, weight, signed_duration(word), length, Penalty(*(of[number] for of in penalties)),
                 points[number]) for tail, head, number, weight, length, word in rows]


def read_source_names(base: Path) -> list[str]:
    (*lengths, text), = Archive.read(part(base, "datasource_names")).rows(
        "/common/data_sources_names", f"{MOST_SOURCES}I{MOST_SOURCES * 255}s3x")
    return [text[255 * source:][:length].decode() for source, length in enumerate(lengths) if length]


def read_extraction(base: Path) -> Extraction:
    """With the segments, penalties and sources that a server would load."""
    graph, roads = Archive.read(part(base, "ebg")), StoredRoads(base)
    extraction = Extraction(graph.version, read_profile(base), roads.places, roads.osm_ids.all(),
                            [roads[road] for road in range(len(roads))], read_nodes(base), read_turns(base),
                            graph.numbers("/common/connectivity_checksum", "I")[0])
    if part(base, "datasource_names").exists():
        extraction.source_names = read_source_names(base)
    return extraction
