"""Servers of changes that count anew, lag, freeze or serve damaged files. Usage: odd_servers_test.py ROADCUT"""
import copy
import gzip
import hashlib
import shutil
import time
from email.utils import formatdate, parsedate_to_datetime

import script_test
from map_server import Handler, status
from night_test import EXTRACT, MD5, STATE, NightTest, change_path, state_path
from town import DAY, FIRST_NUMBER, FIRST_TIME, SIDE, Town, utc

PAGE = b"<!DOCTYPE html><html>Nothing here</html>"
FUTURE = int(time.time()) + 2000 * DAY


class OddServer(NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.begin()

    def begin(self, town: Town | None = None) -> None:
        """A first night, whatever came before."""
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        self.server.files.clear()
        self.server.mishaps.clear()
        self.town = town or Town()
        self.offer_with_changes()
        self.assertRegex(self.build(), "^built")

    def count_anew(self, number: int) -> None:
        """The server drops its changes, and calls today's town by this number."""
        for path in [path for path in self.server.files if path.startswith("/updates/")]:
            del self.server.files[path]
        self.town.first_time += (self.town.number - number) * DAY
        self.town.number = number
        self.offer_state()

    def foreseen(self) -> str:
        """Builds, and checks that a dry run has said the same and has touched nothing."""
        stored = {file: file.stat().st_mtime_ns for file in self.stored("*")}
        said = self.build("--dry-run")
        self.assertEqual({file: file.stat().st_mtime_ns for file in self.stored("*")}, stored)
        self.assertNotIn(200, self.server.statuses(EXTRACT))
        done = self.build()
        self.assertEqual(said.split(":")[0].replace("would_build", "built"), done.split(":")[0], (said, done))
        return done

    def assert_reaches_today(self, by_extract: bool) -> None:
        self.assertRegex(self.foreseen(), "^built", self.log)
        self.assertEqual(200 in self.server.statuses(EXTRACT), by_extract, self.log)
        if by_extract:
            self.assertIn("warning", self.log)
        self.assertEqual(self.manifest()["map_timestamp"], utc(self.town.time))
        self.assert_graph_is_todays()


class Numbers(OddServer):
    def test_a_server_that_counts_anew_after_a_gap_leads_to_the_extract(self) -> None:
        for start in [0, FIRST_NUMBER - 2, FIRST_NUMBER - 1, FIRST_NUMBER, 5000]:
            with self.subTest(start=start):
                self.begin()
                self.town.pass_night(closed_street=1)
                self.count_anew(start)
                self.pass_night(closed_street=2)
                self.pass_night(closed_street=3)
                self.assertRegex(self.foreseen(), "^failed: .*expired.*no newer extract")
                self.offer_with_changes()
                self.assert_reaches_today(by_extract=True)

    def test_a_server_that_counts_anew_without_a_gap_is_followed_by_time(self) -> None:
        for start in [0, FIRST_NUMBER - 2, FIRST_NUMBER - 1, FIRST_NUMBER + 1, 7_000_000]:
            with self.subTest(start=start):
                self.begin()
                self.count_anew(start)
                self.pass_night(closed_street=1)
                self.pass_night(closed_street=2)
                self.assert_reaches_today(by_extract=False)
                self.assertEqual(self.rows[0]["map_sequence_number"], start + 2)

    def test_without_state_files_a_newer_extract_outranks_the_number(self) -> None:
        self.town.pass_night(closed_street=1)
        self.count_anew(FIRST_NUMBER)
        self.pass_night(closed_street=2)
        self.offer_with_changes()
        for number in [FIRST_NUMBER, FIRST_NUMBER + 1]:
            del self.server.files[state_path(number)]
        self.assert_reaches_today(by_extract=True)
        self.pass_night(closed_street=3)
        self.assert_reaches_today(by_extract=False)
        self.assertIn("no state file confirms", self.log)

    def test_a_bad_state_file_of_our_number_is_bridged_by_its_neighbours(self) -> None:
        for bad in [b"", PAGE, Town().state()[:20], Town(5).state()]:
            self.begin()
            self.server.files[state_path(FIRST_NUMBER - 1)] = Town(FIRST_NUMBER - 1).state()
            self.pass_night(closed_street=1)
            self.offer_with_changes()
            self.server.files[state_path(FIRST_NUMBER)] = bad
            self.assert_reaches_today(by_extract=False)
            self.assertNotIn("warning", self.log)

    def test_the_search_by_time_gets_past_holes(self) -> None:
        self.configure(gates=False)
        for hole in [range(11, 12), range(11, 30), range(19, 22)]:
            self.begin()
            self.count_anew(10)
            for street in range(1, 31):
                self.pass_night(street)
            for number in hole:
                del self.server.files[state_path(number)]
            self.assert_reaches_today(by_extract=False)

    def test_one_state_with_too_early_a_time_makes_the_search_skip_nothing(self) -> None:
        for wrong in range(2, 6):
            self.begin()
            self.count_anew(0)
            for street in range(1, 7):
                self.pass_night(street)
            self.server.files[state_path(wrong)] = Town(wrong).state()
            self.assert_reaches_today(by_extract=False)

    def test_a_lagging_server_is_waited_for(self) -> None:
        self.configure(changes=self.server.address + "/updates")
        self.begin(Town(FIRST_NUMBER + 2))
        shutil.rmtree(self.folder / "out")
        past = Town()
        for _ in range(2):
            self.server.files[STATE] = self.server.files[state_path(past.number)] = past.state()
            self.build()
            self.assertIn("lags behind", self.log)
            self.assertEqual(self.rows[0]["map_sequence_number"], FIRST_NUMBER + 2)
            change = past.pass_night(closed_street=past.number - 990)
            self.server.files[change_path(past.number)] = change
        self.pass_night(closed_street=1)
        self.assert_reaches_today(by_extract=False)

    def test_an_extract_in_xml_is_placed_by_its_timestamp(self) -> None:
        nodes = "".join(f'<node id="{n + 1}" lat="{49 + n // SIDE / 1000:.3f}" lon="{8 + n % SIDE / 1000:.3f}"/>'
                        for n in range(SIDE * SIDE))
        ways = "".join(f'<way id="{way}"><nd ref="{a}"/><nd ref="{b}"/><tag k="highway" v="residential"/></way>'
                       for way, (a, b) in self.town.streets.items())
        xml = f'<osm version="0.6" timestamp="{utc(FIRST_TIME)}">{nodes}{ways}</osm>'
        self.server.files["/town.osm"] = xml.encode()
        self.configure(url=self.server.address + "/town.osm", changes=self.server.address + "/updates")
        self.pass_night(closed_street=1)
        self.assert_builds_todays_town()


class BadFiles(OddServer):
    def test_a_bad_change_anywhere_leads_to_the_extract(self) -> None:
        whole = Town().pass_night(closed_street=1)
        bad_files = [b"", PAGE, whole[:-9], whole[:30] + b"?" + whole[31:], gzip.compress(b"<osmChange><way/>"), None]
        for index, bad in enumerate(bad_files):
            with self.subTest(bad=bad):
                self.begin()
                for street in [1, 2, 3]:
                    self.pass_night(street)
                path = change_path(FIRST_NUMBER + 1 + index % 3)
                if bad is None:
                    self.server.mishaps[path] = [status(500)] * 20
                else:
                    self.server.files[path] = bad
                self.assertRegex(self.build(), f"^failed: .*{path}.*no newer extract")
                self.offer_with_changes()
                self.assert_reaches_today(by_extract=True)

    def test_a_bad_newest_state_leads_to_the_extract(self) -> None:
        for street, bad in enumerate([b"", PAGE, self.town.state()[:30]], 1):
            self.pass_night(street)
            self.offer_with_changes()
            self.server.files[STATE] = bad
            self.assert_reaches_today(by_extract=True)

    def test_an_extract_that_goes_part_of_the_way_is_built(self) -> None:
        self.pass_night(closed_street=1)
        self.offer_with_changes()
        in_extract = copy.deepcopy(self.town)
        self.pass_night(closed_street=2)
        del self.server.files[change_path(self.town.number)]
        self.town = in_extract
        self.assert_reaches_today(by_extract=True)
        self.assertRegex(self.foreseen(), "^failed: .*change 1000 is missing")

    def test_an_older_extract_never_takes_the_map_back(self) -> None:
        self.configure(gates=False)
        self.pass_night(closed_street=1)
        self.offer_with_changes()
        self.pass_night(closed_street=2)
        self.build()
        self.assertEqual(self.foreseen(), "skipped: nothing changed")
        self.assertNotIn(200, self.server.statuses(EXTRACT))

        self.pass_night(closed_street=3)
        lost = {change_path(number): self.server.files.pop(change_path(number)) for number in [1000, 1001]}
        self.assertRegex(self.foreseen(), "^failed: .*change 1001 is missing")
        self.assertIn("older than the stored map", self.log)
        self.stored("*.osc.gz")[0].write_bytes(b"damaged")
        for _ in range(2):
            self.assertRegex(self.build(), "^failed: .*the server has only an older one")
        self.server.files |= lost
        self.assert_builds_todays_town()

    def test_nor_does_it_without_changes(self) -> None:
        self.town.pass_night(closed_street=1)
        self.offer(self.town.extract())
        self.assert_builds_todays_town()
        self.offer(Town().extract())
        self.assertEqual(self.build(), "skipped: nothing changed")
        self.assertIn("older than the stored map", self.log)

    def test_a_stored_change_that_cannot_be_applied_is_fetched_again(self) -> None:
        self.pass_night(closed_street=1)
        self.build("--fetch-only")
        # As if a release that was less strict had stored it.
        [change] = self.stored("*.osc.gz")
        change.write_bytes(gzip.compress(b"<osmChange><way/></osmChange>"))
        self.alter_stored_map(changes=[{"name": change.name, "bytes": change.stat().st_size,
                                        "sha256": hashlib.sha256(change.read_bytes()).hexdigest()}])
        self.assertRegex(self.build("--offline"), "^failed: .*<way> is not in")
        self.assert_builds_todays_town()


class FoldersThatStop(OddServer):
    def test_a_frozen_folder_leads_to_the_extract_until_it_thaws(self) -> None:
        for street in [1, 2]:
            self.town.pass_night(street)
            self.offer(self.town.extract(self.server.address + "/updates"))
            self.assert_reaches_today(by_extract=True)
            self.assertEqual(self.foreseen(), "skipped: nothing changed")
        self.offer_state()
        self.pass_night(closed_street=3)
        self.assert_reaches_today(by_extract=False)

    def test_a_quiet_day_is_no_reason_to_look_at_the_extract(self) -> None:
        self.begin(Town(first_time=int(time.time()) - DAY))
        self.assertEqual((self.build(), self.server.paths()), ("skipped: nothing changed", [STATE]))

    def test_changes_are_followed_to_the_address_in_a_new_header_even_of_an_older_extract(self) -> None:
        self.pass_night(closed_street=1)
        self.build()
        self.count_anew(50)
        self.pass_night(closed_street=2)
        files = self.server.files
        self.server.files = {path.replace("/updates/", "/moved/"): content for path, content in files.items()}
        self.offer(Town().extract(self.server.address + "/moved"))
        self.assert_reaches_today(by_extract=True)

    def test_a_wrong_address_of_changes_fails_the_first_night(self) -> None:
        self.configure(changes=self.server.address + "/mistyped")
        for _ in range(2):
            self.assertRegex(self.build(), "^failed: .*mistyped/state.txt: .*404")


class DatesFromTheFuture(OddServer):
    def misdate_newest_state(self) -> None:
        state = f"timestamp={utc(FUTURE)}\nsequenceNumber={self.town.number}\n".encode()
        self.server.files[STATE] = self.server.files[state_path(self.town.number)] = state

    def offer_by_date(self, modified: int) -> None:
        """As Apache or nginx serve a file without a tag: unchanged unless it is later than what the client has."""
        def serve(handler: Handler) -> None:
            since = handler.headers["If-Modified-Since"]
            is_new = since is None or parsedate_to_datetime(since).timestamp() < modified
            handler.answer(200 if is_new else 304, {"Last-Modified": formatdate(modified, usegmt=True)},
                           self.town.extract() if is_new else b"")
        self.server.files.pop(MD5, None)
        self.server.mishaps[EXTRACT] = [serve] * 20

    def test_a_state_file_is_followed_by_its_number_until_its_time_is_right(self) -> None:
        for street in [1, 2]:
            self.pass_night(street)
            self.misdate_newest_state()
            self.assert_builds_todays_town()
            self.assertRegex(self.log, "warning.*state.txt.*in the future")
            self.assertEqual(self.manifest()["map_timestamp"], utc(FIRST_TIME))
            self.assertEqual(self.foreseen(), "skipped: nothing changed")
        self.offer_state()
        self.assertEqual(self.foreseen(), "skipped: nothing changed")
        self.assertEqual(self.rows[0]["map_timestamp"], utc(self.town.time))
        self.pass_night(closed_street=3)
        self.assert_reaches_today(by_extract=False)
        self.assertNotIn("warning", self.log)

    def test_a_state_file_that_is_stuck_there_leads_to_the_extract(self) -> None:
        self.misdate_newest_state()
        self.town.pass_night(closed_street=1)
        self.offer(self.town.extract(self.server.address + "/updates"))
        self.assert_reaches_today(by_extract=True)

    def test_an_extracts_header_keeps_out_neither_changes_nor_extracts(self) -> None:
        for changes_url in [self.server.address + "/updates", ""]:
            shutil.rmtree(self.folder / "out")
            self.town = Town()
            self.offer(Town(first_time=FUTURE).extract(changes_url))
            self.offer_state()
            self.assert_builds_todays_town()
            self.assertRegex(self.log, "warning.*header.*in the future")
            self.pass_night(closed_street=1)
            if not changes_url:
                self.offer(self.town.extract())
            self.assert_builds_todays_town()

    def test_last_modified_is_never_sent_back(self) -> None:
        shutil.rmtree(self.folder / "out")
        self.offer_by_date(FUTURE)
        self.assert_builds_todays_town()
        self.assertRegex(self.log, "warning.*Last-Modified.*in the future")
        self.town.pass_night(closed_street=1)
        self.offer_by_date(self.town.time)
        self.assert_builds_todays_town()
        self.assertEqual((self.build(), self.server.statuses(EXTRACT)), ("skipped: nothing changed", [304]))

        self.alter_stored_map(last_modified=formatdate(FUTURE, usegmt=True))
        self.town.pass_night(closed_street=2)
        self.offer_by_date(self.town.time)
        self.assert_builds_todays_town()

    def test_a_timestamp_that_an_earlier_release_stored_is_forgotten(self) -> None:
        self.alter_stored_map(timestamp=FUTURE)
        self.pass_night(closed_street=1)
        self.assert_reaches_today(by_extract=False)
        self.assertRegex(self.log, "warning.*stored map.*in the future")


class LargerAreas(OddServer):
    def night_with_nodes(self, near: int, far: int) -> bytes:
        places = [(49.02, 8.02)] * near + [(-40 + index, 100) for index in range(far)]
        nodes = "".join(f'<node id="{self.town.number * 1000 + index}" lat="{lat}" lon="{lon}"/>'
                        for index, (lat, lon) in enumerate(places))
        self.pass_night()
        change = gzip.compress(f"<osmChange><create>{nodes}</create></osmChange>".encode())
        self.server.files[change_path(self.town.number)] = change
        return change

    def test_changes_from_all_over_the_world_get_a_warning_every_night(self) -> None:
        for near, far, warns in [(100, 0, False), (0, 5, False), (100, 40, False), (3, 80, True), (1, 0, True)]:
            self.night_with_nodes(near, far)
            self.build()
            self.assertEqual("larger area" in self.log, warns, (near, far))

    def test_so_do_such_files_of_the_users(self) -> None:
        self.configure(changes="world.osc.gz")
        for near, far, warns in [(80, 3, False), (3, 80, True)]:
            (self.folder / "world.osc.gz").write_bytes(self.night_with_nodes(near, far))
            self.build()
            self.assertEqual("larger area" in self.log, warns)


if __name__ == "__main__":
    script_test.main()
