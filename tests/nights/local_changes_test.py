"""Regions with change files of the user's, and the gate on a map's age. Usage: local_changes_test.py ROADCUT"""
import gzip
import os

import script_test
from night_test import NightTest
from town import FIRST_NUMBER, Town, sequence_path, utc


class LocalChanges(NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("town.pbf", self.town.extract())
        (self.folder / "updates").mkdir()
        self.configure(extract="town.pbf", changes="updates/")

    def write(self, name: str, content: bytes) -> None:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(content)

    def mirror_night(self, closed_street: int | None = None) -> None:
        change = self.town.pass_night(closed_street)
        self.write(f"updates/{sequence_path(self.town.number)}.osc.gz", change)
        self.write("updates/state.txt", self.town.state())

    def test_a_flat_folder_fills_night_by_night_and_is_never_rewritten(self) -> None:
        self.assert_builds_todays_town()
        self.write("updates/2024-01-01.osc.gz", self.town.pass_night(closed_street=1))
        self.assert_builds_todays_town()
        self.write("updates/2024-01-02.osc", gzip.decompress(self.town.pass_night(closed_street=2)))
        files = [self.folder / "town.pbf", self.folder / "updates", *(self.folder / "updates").iterdir()]
        before = [file.stat().st_ctime_ns for file in files]
        self.assert_builds_todays_town()
        self.assertEqual([file.stat().st_ctime_ns for file in files], before)
        self.write("updates/2024-01-03.osc.gz", self.town.pass_night())
        self.assertEqual(self.build(), "skipped: nothing changed")

    def test_a_file_that_is_replaced_with_the_same_size_and_time_is_noticed(self) -> None:
        self.write("updates/a.osc", gzip.decompress(Town().pass_night(closed_street=1)))
        self.build()
        self.build()
        status = (self.folder / "updates/a.osc").stat()
        self.write("updates/a.osc", gzip.decompress(self.town.pass_night(closed_street=2)))
        os.utime(self.folder / "updates/a.osc", ns=(status.st_atime_ns, status.st_mtime_ns))
        self.assert_builds_todays_town()

    def test_a_servers_layout_gives_number_and_time(self) -> None:
        self.mirror_night(closed_street=1)
        self.assert_builds_todays_town()
        self.assertEqual((self.manifest()["map_sequence_number"], self.manifest()["map_timestamp"]),
                         (999, utc(self.town.time)))
        self.mirror_night()
        self.assertEqual((self.build(), self.rows[0]["map_sequence_number"]), ("skipped: nothing changed", 1000))
        self.town.pass_night(closed_street=2)
        self.mirror_night(closed_street=3)
        self.assertRegex(self.build(), "^failed: .*number 1001 is missing")

    def test_a_layout_that_has_counted_anew_past_the_extract_is_refused(self) -> None:
        self.town = Town(FIRST_NUMBER, first_time=self.town.time + 3600)
        self.write(f"updates/{sequence_path(FIRST_NUMBER)}.state.txt", self.town.state())
        self.mirror_night(closed_street=1)
        self.assertRegex(self.build(), "^failed: .*different servers")

    def test_a_change_that_is_cut_short_fails_the_region(self) -> None:
        self.write("updates/a.osc.gz", self.town.pass_night(closed_street=1)[:-12])
        self.assertRegex(self.build(), "^failed: updates/a.osc.gz: .*cut short")

    def test_what_leaves_one_extract_stays_in_its_neighbour(self) -> None:
        self.write("updates/a.osc.gz", Town().pass_night(closed_street=1))
        self.write("neighbour.pbf", self.town.extract(with_number=False))
        self.configure(extract=["town.pbf", "neighbour.pbf"], changes=["updates", []])
        self.assert_builds_todays_town()
        self.configure(extract=["town.pbf", "neighbour.pbf"], changes=["updates", "updates"])
        self.town.pass_night(closed_street=1)
        self.assert_builds_todays_town()

    def test_a_downloaded_extract_takes_local_changes_too(self) -> None:
        self.offer(self.town.extract())
        self.mirror_night(closed_street=1)
        self.configure(changes="updates")
        self.assert_builds_todays_town()

    def test_only_timestamps_of_one_kind_are_compared(self) -> None:
        self.build()
        # As after `osmium apply-changes`: no timestamp in the header, and no object as new as the last header.
        self.town.pass_night(closed_street=1)
        self.write("town.pbf", self.town.extract(with_number=False, with_time=False))
        self.assert_builds_todays_town()
        self.assertEqual(self.manifest()["map_timestamp_kind"], "newest_object")
        self.write("town.pbf", self.town.extract())
        self.assertRegex(self.build(), "^skipped: .*the files are those of build 000002")
        self.write("town.pbf", Town(FIRST_NUMBER).extract())
        self.assertRegex(self.build(), "^held_back: the map of .* is older")


if __name__ == "__main__":
    script_test.main()
