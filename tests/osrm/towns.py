"""Made-up extractions, with what makes real ones awkward."""
import random
import zlib
from collections import defaultdict
from dataclasses import replace
from itertools import product

from archives import V6, Version
from extraction import Extraction, Node, Penalty, Place, Profile, Road, Segment, Turn

CAR = Profile("routability", 1, ["toll", "motorway", "ferry"], masks=[0, 1, 2, 4])
FOOT = Profile("duration", 1, [], masks=[0])
NO_PENALTY = Penalty(0, 0)


class Town(Extraction):
    def add_point(self, place: Place) -> int:
        """Its OSM id needs all the bits that the version has."""
        self.osm_ids.append(2**self.version.osm_id_bits - 1 - 1009 * len(self.places))
        self.places.append(place)
        return len(self.places) - 1

    def add_road(self, road: Road, is_one_way: bool, classes: int = 0) -> None:
        self.nodes += [Node(len(self.roads), is_forward, classes) for is_forward in (True, False)[:2 - is_one_way]]
        self.roads.append(road)

    def add_turn(self, tail: int, head: int, penalty: Penalty = NO_PENALTY) -> None:
        weight, duration = self.cost_of(tail)
        before, via = self.points_of(tail)[-2:]
        self.turns.append(Turn(tail, head, weight + penalty.weight, duration + penalty.duration, self.length_of(tail),
                               penalty, (before, via, self.points_of(head)[1])))
        self.checksum = zlib.crc32(b"%d %d" % (tail, head), self.checksum)


def add_random_roads(town: Town, side: int, weights: tuple[int, ...], chance: random.Random) -> None:
    def connect(*junctions: int) -> None:
        points = list(junctions)
        for _ in range(chance.randrange(3) if points[0] != points[-1] else 2):
            longitude, latitude = town.places[points[0]]
            points.insert(1, town.add_point((longitude + chance.randrange(200, 900), latitude + 300 * len(points))))
        if chance.random() < 0.05:
            points.insert(1, points[1])  # A traffic light is a segment from a point to itself.
        forward, backward = ([Segment(chance.choice(weights), chance.randrange(5, 60)) for _ in points[1:]]
                             for _ in range(2))
        classes = sum(1 << bit for bit in range(len(town.profile.class_names)) if chance.random() < 0.08)
        town.add_road(Road(points, forward, chance.choice([forward, backward])), chance.random() < 0.25, classes)

    grid = {(x, y): town.add_point((-8_600_000 + 2000 * x, 41_146_000 + 2000 * y))
            for x, y in product(range(side), repeat=2)}
    for (x, y), junction in grid.items():
        # Streets, a second one beside them, diagonals, bypasses, and rings.
        for east, north, share in ((1, 0, 0.85), (0, 1, 0.85), (1, 0, 0.04), (1, 1, 0.1), (3, 2, 0.05), (0, 0, 0.04)):
            if (x + east, y + north) in grid and chance.random() < share:
                connect(*[junction, grid[x + east, y + north]][::chance.choice([1, -1])])
    connect(town.add_point((-8_700_000, 41_000_000)), town.add_point((-8_701_000, 41_000_000)))  # An island.


def random_town(seed: int, side: int = 4, version: Version = V6, profile: Profile = CAR,
                weights: tuple[int, ...] = (10, 20, 30)) -> Town:
    """A grid of side x side junctions. Its segments draw from so few `weights` that many routes tie."""
    town, chance = Town(version, profile), random.Random(seed)
    add_random_roads(town, side, weights, chance)
    # A restriction over a way copies the way's node, and the copy has other turns.
    town.nodes += chance.sample(town.nodes, len(town.nodes) // 25)
    chance.shuffle(town.nodes)

    leaving = defaultdict(list)
    for node in range(len(town.nodes)):
        leaving[town.points_of(node)[0]].append(node)
    for tail, node_data in enumerate(town.nodes):
        exits = leaving[town.points_of(tail)[-1]]
        for head in exits:
            is_u_turn = town.nodes[head].road == node_data.road
            if len(exits) == 1 or chance.random() > (0.6 if is_u_turn else 0.12):
                town.add_turn(tail, head, Penalty(20 if is_u_turn else chance.choice([0, 0, 10]), chance.randrange(9)))
    return town


def ring(roads: int, segment: Segment, segments_each: int = 1) -> Town:
    """A one-way circle."""
    town = Town(V6, FOOT)
    points = [town.add_point((1000 * number, 1000 + number % 2)) for number in range(roads * segments_each)] + [0]
    for first in range(0, len(points) - 1, segments_each):
        segments = [segment] * segments_each
        town.add_road(Road(points[first:first + segments_each + 1], segments, segments), is_one_way=True)
    for node in range(roads):
        town.add_turn(node, (node + 1) % roads)
    return town


def renumbered(town: Extraction, seed: int) -> Extraction:
    """As osrm-partition leaves it: the nodes have other numbers, and the checksum is the same."""
    old_numbers = random.Random(seed).sample(range(len(town.nodes)), len(town.nodes))
    new_number = {old: new for new, old in enumerate(old_numbers)}
    return replace(town, nodes=[town.nodes[old] for old in old_numbers],
                   turns=[turn._replace(tail=new_number[turn.tail], head=new_number[turn.head]) for turn in town.turns])
