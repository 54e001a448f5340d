"""Speed and penalty files mean what they mean to osrm-contract, but every call starts from the extraction's values."""
import tarfile

import script_test
from archives import VERSIONS, part
from contract_case import ContractTest
from extraction import CLOSED, Extraction, Penalty, Segment, archives_of, read_extraction
from towns import FOOT, random_town, renumbered, ring
from traffic import Row, Traffic, random_traffic, segment_ids, turn_ids, updated


class Columns(ContractTest):
    """On a circle whose first segment is 111.3 m long."""

    def setUp(self) -> None:
        super().setUp()
        self.town = self.extract(ring(3, Segment(weight=70, duration=50), segments_each=2))
        self.segment: Row = tuple(self.town.osm_ids[:2])
        self.turn: Row = turn_ids(self.town, self.town.turns[0])

    def served(self, traffic: Traffic) -> tuple[Segment, Penalty]:
        self.contract(traffic=traffic)
        self.assert_serves(updated(self.town, traffic))
        served = read_extraction(self.base)
        return served.roads[0].forward[0], served.turns[0].penalty

    def test_of_a_speed_file(self) -> None:
        cases: list[tuple[Row, int, int]] = [
            ((36,), 111, 111), ((36, 2), 557, 111), ((36, ""), 70, 111), ((36, "", "note"), 70, 111),
            ((0,), CLOSED, CLOSED), ((36, 0), CLOSED, 111), ((36, -1), CLOSED, 111), ((0, 2), 557, CLOSED),
            ((1e6,), 1, 1), ((0.0001,), CLOSED - 1, CLOSED - 1)]
        for columns, weight, duration in cases:
            with self.subTest(columns):
                self.assertEqual(self.served(Traffic([[self.segment + columns]]))[0], Segment(weight, duration, 1))

    def test_of_a_penalty_file(self) -> None:
        for columns, penalty in (((4,), (40, 40)), ((4.25, 9), (90, 43)), ((-3,), (-30, -30)),
                                 ((3276.7,), (32767, 32767)), ((1, -100), (3 - 140, 10))):
            with self.subTest(columns):
                self.assertEqual(self.served(Traffic([], [[self.turn + columns]]))[1], penalty)

    def test_follow_the_precision_of_the_weights(self) -> None:
        self.town.profile = FOOT._replace(precision=3)
        self.extract(self.town)
        self.assertEqual(self.served(Traffic([[self.segment + (36,)]], [[self.turn + (4,)]])),
                         (Segment(11132, 111, 1), Penalty(4000, 40)))

    def test_the_later_file_wins_and_in_a_file_the_first_row(self) -> None:
        traffic = Traffic([[self.segment + (9,)], [self.segment + (36,), self.segment + (18,)], []],
                          [[self.turn + (1,)], [self.turn + (2,), self.turn + (3,)], []])
        self.assertEqual(self.served(traffic), (Segment(111, 111, 2), Penalty(20, 20)))

    def test_no_duration_becomes_negative(self) -> None:
        self.assertEqual(self.served(Traffic([], [[self.turn + (-100, 1)]]))[1], Penalty(10, 3 - 100))

    def test_a_file_from_windows_is_read_like_any_other(self) -> None:
        (self.folder / "speeds1.csv").write_text("%s,%s,36\r\n\r\n" % self.segment, encoding="utf-8-sig")
        self.contract("--segment-speed-file", "speeds1.csv")
        self.assert_serves(updated(self.town, Traffic([[self.segment + (36,)]])))

    def test_rows_that_match_nothing_are_counted(self) -> None:
        speeds = [self.segment + (36,), *((number, number + 1, 36) for number in range(1, 138))]
        penalties = [self.turn + (4,), *((number, number + 1, number + 2, 4) for number in range(1, 60))]
        printed = self.contract(traffic=Traffic([speeds], [penalties]))
        self.assertRegex(printed, r"speeds1\.csv.*\b137\b|\b137\b.*speeds1\.csv")
        self.assertRegex(printed, r"penalties1\.csv.*\b59\b|\b59\b.*penalties1\.csv")

    def test_a_bad_row_is_named_by_file_and_line(self) -> None:
        self.contract(traffic=Traffic([[self.segment + (9,)]]))
        speed, penalty = self.segment + (36,), self.turn + (4,)
        for row in (self.segment, *(self.segment + (bad,) for bad in ("fast", "-36", "nan")), (-1, 2, 36)):
            with self.subTest(row):
                self.assert_refused(r"speeds2\.csv\D+3\b", *Traffic([[speed], [speed, speed, row]]).write(self.folder))
        for row in (self.turn, self.turn + ("long",), self.turn + (3276.8,), self.turn + (1, -4000)):
            with self.subTest(row):
                self.assert_refused(r"penalties1\.csv\D+2\b", *Traffic([[speed]], [[penalty, row]]).write(self.folder))
        self.assert_refused(r"absent\.csv", "--segment-speed-file", "absent.csv")


class Succession(ContractTest):
    def test_in_each_layout_the_routes_depend_on_this_calls_files_alone(self) -> None:
        for seed, version in enumerate(VERSIONS):
            self.start_afresh()
            town = self.extract(random_town(seed, version=version))
            first, second = random_traffic(town, seed=1), random_traffic(town, seed=2)
            for number, traffic in enumerate((first, Traffic(second.speed_files), Traffic([], second.penalty_files),
                                              Traffic())):
                with self.subTest(version=str(version), call=number):
                    self.contract(traffic=traffic)
                    self.assert_serves(updated(town, traffic), places=10)

    def test_an_order_that_was_made_while_all_was_closed_suits_the_open_roads(self) -> None:
        town = self.extract(random_town(3, side=7, profile=FOOT))
        for traffic in (Traffic([[ids + (0,) for ids in segment_ids(town)]]), Traffic()):
            self.contract(traffic=traffic)
            self.assert_serves(updated(town, traffic))

    def test_light_roads_weigh_as_much_as_they_have_points_once_a_row_concerns_them(self) -> None:
        town = self.extract(random_town(4, profile=FOOT, weights=(0, 1)))
        traffic = Traffic([[ids + (5, "") for ids in segment_ids(town)[::3]]])
        self.contract(traffic=traffic)
        self.assert_serves(updated(town, traffic))

    def test_a_new_extraction_into_the_same_folder_has_its_own_values(self) -> None:
        # First of another map, and then of the same map with a slower profile, so that all sizes stay.
        for town in (random_town(5, profile=FOOT), random_town(6, profile=FOOT),
                     random_town(6, profile=FOOT, weights=(15, 40, 90))):
            self.extract(town)
            for traffic in (random_traffic(town, seed=1), random_traffic(town, seed=2)):
                self.contract(traffic=traffic)
                self.assert_serves(updated(town, traffic))

    def test_a_new_extraction_is_not_overwritten_with_the_values_of_the_last(self) -> None:
        old, new = random_town(6, profile=FOOT), random_town(6, profile=FOOT, weights=(15, 40, 90))
        self.extract(old)
        self.contract(traffic=random_traffic(old, seed=1))
        self.extract(new)
        self.contract()
        self.assert_serves(new)

    def test_osrm_partition_between_two_updates(self) -> None:
        town = self.extract(random_town(7, side=6, profile=FOOT))
        self.contract(traffic=random_traffic(town, seed=1))
        town, traffic = renumbered(town, seed=1), random_traffic(town, seed=2)
        for suffix in ("ebg", "ebg_nodes", "enw"):
            archives_of(town)[suffix].write(part(self.base, suffix))
        self.contract(traffic=traffic)
        self.assert_serves(updated(town, traffic))


class KeptOrder(ContractTest):
    def order(self, town: Extraction, traffic: Traffic = Traffic()) -> str:
        """Whether it was new or kept, in a call whose result is right."""
        report = self.roadcut_json("contract", self.base, *traffic.write(self.folder))
        self.assert_serves(updated(town, traffic))
        return str(report["order"])

    def test_serves_every_update_and_depends_on_none(self) -> None:
        town = self.extract(random_town(1, side=7, profile=FOOT))
        extracted, traffic = self.files(), random_traffic(town, seed=1)
        self.assertEqual(self.order(town, traffic), "new")
        expected = self.files()
        self.start_afresh(extracted)
        self.assertEqual(self.order(town, random_traffic(town, seed=2)), "new")
        self.assertEqual(self.order(town, traffic), "kept")
        self.assertTrue(self.files() == expected)

    def test_serves_a_new_extraction_only_if_the_graph_is_the_same(self) -> None:
        slower = random_town(2, profile=FOOT, weights=(15, 40, 90))
        for town, order in ((random_town(2, profile=FOOT), "new"), (slower, "kept"), (renumbered(slower, 1), "new")):
            self.assertEqual(self.order(self.extract(town)), order)

    def test_is_made_again_if_it_is_damaged(self) -> None:
        town = self.extract(random_town(3, profile=FOOT))
        self.contract()
        file = part(self.base, "roadcut_order")
        whole = file.read_bytes()
        with tarfile.open(file) as tar:
            ranks = max(tar, key=lambda member: member.size).offset_data
        two_ranks_swapped = whole[:ranks] + whole[ranks + 4:ranks + 8] + whole[ranks:ranks + 4] + whole[ranks + 8:]
        for content in (b"", whole[:len(whole) // 2], two_ranks_swapped):
            file.write_bytes(content)
            self.assertEqual(self.order(town), "new")
            self.assertTrue(file.read_bytes() == whole)


if __name__ == "__main__":
    script_test.main()
