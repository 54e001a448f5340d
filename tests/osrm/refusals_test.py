"""Files that `roadcut contract` cannot trust get an error that names them, and stay as they are."""
import fcntl
import struct

import script_test
from archives import BLOCK, V5, V6, V26, VERSIONS, Archive, part
from contract_case import ContractTest
from extraction import CLOSED, SEGMENTS, Segment, archives_of
from towns import random_town, ring
from traffic import Traffic, random_traffic, segment_ids, updated

# What a call with both kinds of traffic cannot do without.
NEEDED = ("ebg", "ebg_nodes", "enw", "properties", "geometry", "nbg_nodes", "turn_weight_penalties",
          "turn_duration_penalties", "turn_penalties_index")
TURNS = "/common/edge_based_edge_list"
NODES = "/common/ebg_node_data/nodes"


class Refusals(ContractTest):
    def setUp(self) -> None:
        super().setUp()
        self.town = self.extract(random_town(1, side=3))
        self.flags = random_traffic(self.town, seed=1).write(self.folder)

    def assert_file_is_refused(self, suffix: str, content: bytes | Archive | None, message: str = "") -> None:
        """With `content` in its place, or with none."""
        file = part(self.base, suffix)
        whole = file.read_bytes()
        if isinstance(content, Archive):
            content.write(file)
        elif content is None:
            file.unlink()
        else:
            file.write_bytes(content)
        with self.subTest(suffix):
            self.assert_refused(message or rf"town\.osrm\.{suffix}\b", *self.flags)
        file.write_bytes(whole)

    def test_an_unknown_version(self) -> None:
        for version in (V5._replace(number=(5, 18, 0)), V6._replace(number=(6, 1, 0)), V26._replace(number=(27, 1, 0)),
                        V26._replace(magic=b"OSRP")):
            with self.subTest(str(version)):
                self.extract(random_town(1, side=3, version=version))
                self.assert_refused(r"(?s)town\.osrm\..*5\.27.*6\.0.*26\.8")

    def test_a_file_of_another_version(self) -> None:
        for suffix, archive in archives_of(random_town(1, side=3, version=V5)).items():
            if suffix in NEEDED:
                self.assert_file_is_refused(suffix, archive)

    def test_a_file_of_another_map(self) -> None:
        for other in (random_town(2, side=2), random_town(2, side=4)):
            for suffix, archive in archives_of(other).items():
                if suffix in NEEDED and suffix != "properties":
                    self.assert_file_is_refused(suffix, archive, r"town\.osrm.*osrm-extract")

    def test_a_file_of_the_same_map_with_other_speeds(self) -> None:
        archives = archives_of(random_town(1, side=3, weights=(15, 40, 90)))
        for suffix in ("ebg", "geometry"):
            self.assert_file_is_refused(suffix, archives[suffix], r"town\.osrm.*osrm-extract")

    def test_an_absent_or_foreign_file(self) -> None:
        for suffix in NEEDED:
            for content in (None, b"", b"<html>Not found</html>" * 99):
                self.assert_file_is_refused(suffix, content)

    def test_a_file_that_is_cut_short(self) -> None:
        for version in VERSIONS[1:]:
            self.extract(random_town(1, side=3, version=version))
            for suffix in NEEDED:
                whole = part(self.base, suffix).read_bytes()
                for size in (BLOCK // 2, 2 * BLOCK, len(whole) - 3 * BLOCK + 1):
                    self.assert_file_is_refused(suffix, whole[:size])

    def test_a_damaged_header_or_fingerprint(self) -> None:
        for suffix in NEEDED:
            for offset in (BLOCK + 6, 2 * BLOCK + 3):
                content = bytearray(part(self.base, suffix).read_bytes())
                content[offset] ^= 1
                self.assert_file_is_refused(suffix, bytes(content))

    def test_a_number_that_points_nowhere(self) -> None:
        for suffix, entry, offset in (
                ("ebg", TURNS, 0), ("ebg", TURNS, 4), ("ebg", TURNS, 8), ("ebg", f"{TURNS}.meta", 4),
                ("ebg", "/common/number_of_edge_based_nodes", 0), ("ebg_nodes", NODES, 0), ("ebg_nodes", NODES, 8),
                ("geometry", f"{SEGMENTS}/index", 4), ("geometry", f"{SEGMENTS}/nodes", 0),
                ("geometry", f"{SEGMENTS}/reverse_durations/number_of_elements.meta", 0),
                ("turn_penalties_index", "/extractor/turn_index", 4)):
            archive = Archive.read(part(self.base, suffix))
            content = bytearray(archive.entries[entry])
            struct.pack_into("<I", content, offset, 2_000_000_000)
            archive.entries[entry] = bytes(content)
            with self.subTest(entry=entry, offset=offset):
                self.assert_file_is_refused(suffix, archive, r"town\.osrm.*osrm-extract")

    def test_an_update_that_another_program_has_written_into_the_files(self) -> None:
        archives = archives_of(updated(self.town, random_traffic(self.town, seed=2, closed_share=0)))
        for suffix in ("geometry", "turn_weight_penalties", "turn_duration_penalties"):
            self.assert_file_is_refused(suffix, archives[suffix], "earlier update.*osrm-extract")

    def test_a_damaged_copy_of_the_extractions_values(self) -> None:
        self.contract(*self.flags)
        for suffix in ("roadcut_segments", "roadcut_penalties"):
            whole = part(self.base, suffix).read_bytes()
            for content in (None, whole[:len(whole) // 2]):
                self.assert_file_is_refused(suffix, content)

    def test_files_on_which_another_call_is_working(self) -> None:
        with part(self.base, "roadcut_lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.assert_refused("another roadcut")

    def test_sums_that_the_fields_cannot_hold(self) -> None:
        # A weight has 31 bits, and a duration 29 beside its sign. Each road here has a sixteenth of 2^31.
        for segment, cause in ((Segment(CLOSED - 1, 1), "weight"), (Segment(1, CLOSED - 1), "duration")):
            with self.subTest(cause):
                self.extract(ring(40, segment, segments_each=32))
                self.assert_refused(cause)

    def test_a_duration_that_needs_the_bit_of_its_sign(self) -> None:
        self.extract(ring(6, Segment(1, CLOSED - 1), segments_each=32))
        self.assert_refused("duration")

    def test_an_update_whose_sums_are_too_large_leaves_the_last_one_served(self) -> None:
        town = self.extract(ring(2, Segment(10, 10), segments_each=1100))
        self.contract(traffic=Traffic([[ids + (5,) for ids in segment_ids(town)]]))
        for columns, cause in (((36, 1e-6), "weight"), ((1e-6, 10), "duration")):
            with self.subTest(cause):
                self.assert_refused(cause, *Traffic([[ids + columns for ids in segment_ids(town)]]).write(self.folder))


if __name__ == "__main__":
    script_test.main()
