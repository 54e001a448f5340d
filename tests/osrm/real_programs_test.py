"""OSRM's own server gives the same answers after `roadcut contract` as after osrm-contract, on real maps.

Usage: real_programs_test.py ROADCUT [ITS_PROGRAMS ITS_PROFILES]
"""
import random
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import script_test
from contract_case import ContractTest, osrm_of_test
from extraction import Extraction, StoredRoads, read_extraction
from programs import Osrm, Server, copy_files, places_on_roads, route_request, run_quietly, table_request
from traffic import Traffic, random_traffic, updated

PLACES = 60
# Before these, osrm-contract itself misses some shortest routes, so ours may weigh less.
FIRST_WITH_RIGHT_EXCLUDES = (6, 0, 0)
FIRST_WITH_ALL_LOOPS = (26, 7, 0)


class RealPrograms(ContractTest):
    osrm: Osrm
    monaco: Path
    harrisburg: Path

    def extract_map(self, map_file: Path, profile: str) -> Extraction:
        self.extracted = self.osrm.extract(map_file, profile, self.folder / "extracted")
        self.base = copy_files(self.extracted, self.folder / "ours")
        self.pairs = places_on_roads(self.base, StoredRoads(self.base), PLACES, seed=1)
        places = [behind for behind, _ in self.pairs]
        self.far_routes = [route_request(*random.Random(seed).sample(places, 2)) for seed in range(2 * PLACES)]
        return read_extraction(self.base)

    @contextmanager
    def servers(self, extraction: Extraction, traffic: Traffic = Traffic()) -> Iterator[tuple[Server, Server]]:
        """Theirs, which starts from a fresh copy of the extraction, and ours, which Dijkstra has judged."""
        self.contract(traffic=traffic)
        self.assert_serves(updated(extraction, traffic), places=8, round_trips=150)
        their_base = copy_files(self.extracted, self.folder / "theirs")
        run_quietly(self.osrm.programs / "osrm-contract", their_base, *traffic.write(self.folder))
        with self.osrm.serve(their_base) as theirs, self.osrm.serve(self.base) as ours:
            yield theirs, ours

    def assert_same_weights(self, theirs: Server, ours: Server, extraction: Extraction) -> None:
        plain = self.far_routes + [route_request(*pair) for pair in self.pairs]
        may_need_a_loop = [route_request(*pair[::-1]) for pair in self.pairs]
        may_need_a_loop += [f"{route_request(*pair[::-1], other[0])}&continue_straight={straight}"
                            for pair, other in zip(self.pairs, self.pairs[1:]) for straight in ("true", "false")]
        for exclude in ["", *(f"&exclude={classes}" for classes in extraction.profile.excludes())]:
            for request in plain + may_need_a_loop:
                our_weight, their_weight = ours.weight(request + exclude), theirs.weight(request + exclude)
                if (exclude and extraction.version.number < FIRST_WITH_RIGHT_EXCLUDES or
                        request in may_need_a_loop and extraction.version.number < FIRST_WITH_ALL_LOOPS):
                    self.assertLessEqual(our_weight, their_weight, request + exclude)
                else:
                    self.assertEqual(our_weight, their_weight, request + exclude)
        self.assertGreater(sum(ours.route(request) is not None for request in self.far_routes), PLACES)

    def assert_tables_take_no_longer(self, theirs: Server, ours: Server) -> None:
        """osrm-contract keeps any of the routes with the least weight, and we the quickest."""
        request = table_request([behind for behind, _ in self.pairs])
        cells = list(zip(*(sum(server.ask(request)["durations"], []) for server in (ours, theirs))))
        for our_seconds, their_seconds in cells:
            if their_seconds is not None:
                self.assertLessEqual(our_seconds, their_seconds)
        self.assertGreater(sum(our_seconds == their_seconds for our_seconds, their_seconds in cells), 0.9 * len(cells))

    def assert_same_answers(self, map_file: Path, profile: str) -> Extraction:
        extraction = self.extract_map(map_file, profile)
        with self.servers(extraction) as (theirs, ours):
            self.assert_same_weights(theirs, ours, extraction)
            self.assert_tables_take_no_longer(theirs, ours)
        return extraction

    def test_car_with_each_exclude(self) -> None:
        extraction = self.assert_same_answers(self.harrisburg, "car")
        self.assertTrue(any(node.classes & mask for node in extraction.nodes for mask in extraction.profile.masks))

    def test_bicycle(self) -> None:
        self.assert_same_answers(self.monaco, "bicycle")

    def test_foot(self) -> None:
        self.assert_same_answers(self.monaco, "foot")

    def test_a_second_update_is_like_their_first(self) -> None:
        extraction = self.extract_map(self.monaco, "car")
        self.contract(traffic=random_traffic(extraction, seed=1))
        with self.servers(extraction, random_traffic(extraction, seed=2, closed_share=0.002)) as (theirs, ours):
            self.assert_same_weights(theirs, ours, extraction)
            self.assert_tables_take_no_longer(theirs, ours)
            sources = []
            for request in self.far_routes:
                routes = [server.route(f"{request}&annotations=true") for server in (ours, theirs)]
                if all(routes):
                    our_notes, their_notes = (route["legs"][0]["annotation"] for route in routes)
                    if our_notes["nodes"] == their_notes["nodes"]:
                        self.assertEqual(our_notes, their_notes)
                        self.assertEqual(our_notes["metadata"]["datasource_names"],
                                         ["lua profile", "speeds1", "speeds2"])
                        self.assertEqual(len(our_notes["speed"]), len(our_notes["datasources"]))
                        sources += our_notes["datasources"]
            self.assertEqual(set(sources), {0, 1, 2})
            self.assertGreater(len(sources), 1000)


if __name__ == "__main__":
    RealPrograms.osrm = osrm_of_test()
    RealPrograms.monaco = script_test.shared_data("nights/monaco/monaco.osm.pbf")
    RealPrograms.harrisburg = script_test.shared_data("formats/harrisburg-sorted.osm.pbf")
    script_test.main()
