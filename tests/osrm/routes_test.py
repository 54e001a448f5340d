"""OSRM's searches find the routes of Dijkstra's algorithm in the hierarchy of `roadcut contract`."""
import script_test
from archives import V6, VERSIONS, part
from contract_case import ContractTest
from extraction import Node, Penalty, Profile, Segment
from towns import CAR, FOOT, random_town, ring


class Routes(ContractTest):
    def test_in_each_layout(self) -> None:
        for seed, version in enumerate(VERSIONS):
            with self.subTest(str(version)):
                self.start_afresh()
                town = self.extract(random_town(seed, side=5, version=version))
                extracted = self.files()
                self.contract()
                self.assert_serves(town, places=30)
                self.assertTrue(extracted.items() <= self.files().items(), "a file of the extraction has changed")

    def test_in_a_later_patch_of_a_version(self) -> None:
        town = self.extract(random_town(3, side=3, version=V6._replace(number=(6, 0, 4))))
        self.contract()
        self.assert_serves(town)

    def test_with_as_many_masks_as_the_version_holds(self) -> None:
        for version in VERSIONS[1:]:
            names = [f"class{bit}" for bit in range(version.most_classes)]
            masks = [0, 1, 6, 1 << version.most_classes - 1, 0b111111, 8, 9, 32][:version.most_classes]
            town = self.extract(random_town(4, version=version, profile=Profile("distance", 2, names, masks)))
            self.contract()
            self.assert_serves(town)

    def test_where_a_mask_leaves_every_node_or_none(self) -> None:
        town = random_town(5)
        town.nodes = [node._replace(classes=1) for node in town.nodes]
        self.extract(town)
        self.contract()
        self.assert_serves(town)

    def test_of_equal_weight_are_told_apart_by_their_duration(self) -> None:
        town = self.extract(random_town(6, side=9, profile=FOOT, weights=(10,)))
        self.contract()
        self.assert_serves(town, places=60)

    def test_over_turns_that_weigh_nothing(self) -> None:
        town = self.extract(random_town(7, side=5, weights=(0, 0, 1)))
        self.assertIn(0, [turn.weight for turn in town.turns])
        self.contract()
        self.assert_serves(town)

    def test_over_parallel_turns(self) -> None:
        town = random_town(8, profile=FOOT)
        for turn in town.turns[::3]:
            town.add_turn(turn.tail, turn.head, Penalty(turn.penalty.weight + 10, turn.penalty.duration + 1))
        town.turns.reverse()
        self.extract(town)
        self.contract()
        self.assert_serves(town)

    def test_round_a_circle_of_one_way_roads(self) -> None:
        for roads in (1, 2, 3, 70):
            with self.subTest(roads=roads):
                town = self.extract(ring(roads, Segment(10, 12), segments_each=3))
                self.contract()
                self.assert_serves(town)

    def test_without_any_turn(self) -> None:
        town = ring(2, Segment(10, 12))
        town.nodes.append(Node(road=0, is_forward=False))
        town.turns = []
        self.extract(town)
        self.contract()
        self.assert_serves(town)

    def test_in_a_city_are_the_same_bytes_on_any_number_of_threads(self) -> None:
        city = self.extract(random_town(9, side=13, profile=CAR._replace(masks=[0, 3])))
        extracted, results = self.files(), []
        for threads in ("1", "2", "5"):
            self.start_afresh(extracted)
            self.contract("--threads", threads)
            results.append(self.files())
        self.assertTrue(results[0] == results[1] == results[2])
        self.assert_serves(city, places=40)

        first = part(self.base, "hsgr").read_bytes()
        self.contract()
        self.assertTrue(part(self.base, "hsgr").read_bytes() == first, "the kept order gives other bytes")


if __name__ == "__main__":
    script_test.main()
