"""Keeping a map up to date by a server's change files. Usage: replication_test.py ROADCUT"""
import script_test
from map_server import MapServer, content, cut, status
from night_test import EXTRACT, MD5, STATE, NightTest, change_path, state_path
from town import FIRST_NUMBER, Town, noise, sequence_path, utc


class AfterTheFirstNight(NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.offer_with_changes()
        self.assertRegex(self.build(), "^built")

    def test_only_the_changes_are_fetched_up_to_the_newest_number(self) -> None:
        self.pass_night(closed_street=1)
        self.pass_night(closed_street=2)
        self.server.files[change_path(1001)] = b"half written"
        self.assert_builds_todays_town()
        self.assertEqual(self.server.paths(), [STATE, "/updates/000/000/998.state.txt", "/updates/000/000/999.osc.gz",
                                               "/updates/000/001/000.osc.gz"])
        manifest = self.manifest()
        self.assertEqual((manifest["map_sequence_number"], manifest["map_timestamp"]), (1000, utc(self.town.time)))
        self.assertEqual(utc(self.town.time + manifest["map_age_seconds"]), manifest["created"])
        report = (self.folder / "out/town/car/current/report.html").read_text()
        self.assertIn("at sequence number 1000", report)
        self.assertIn(f"{manifest['map_age_seconds'] // 86_400:,} days when it was built", report)
        self.assertEqual((self.build(), self.server.downloads()), ("skipped: nothing changed", [STATE]))

    def test_an_empty_change_advances_the_map_and_builds_nothing(self) -> None:
        self.pass_night()
        self.assertEqual(self.build(), "skipped: nothing changed")
        self.assertEqual((self.rows[0]["map_sequence_number"], self.rows[0]["map_timestamp"]),
                         (999, utc(self.town.time)))
        self.configure(seed=2)
        self.assertEqual((self.build(), self.server.downloads()), ("built: seed changed", [STATE]))
        self.assertEqual(self.manifest()["map_timestamp"], utc(self.town.time))

    def test_a_missing_number_is_never_skipped(self) -> None:
        for street in [1, 2, 3]:
            self.pass_night(street)
        del self.server.files[change_path(1000)]
        self.assertRegex(self.build(), "^failed: .*change 1000 is missing or has expired")
        self.assertEqual(self.build("--offline"), "skipped: nothing changed")
        self.offer_with_changes()
        self.pass_night(closed_street=4)
        self.assert_builds_todays_town()
        self.assertEqual(self.server.paths()[-5:], [EXTRACT, MD5, STATE, state_path(1001), change_path(1002)])

    def test_the_extract_is_fetched_where_that_is_less_than_the_changes(self) -> None:
        for streets, size in [([1], 20_000), (range(2, 12), 2000)]:
            for street in streets:
                self.pass_night(street, noise(size))
            self.offer_with_changes()
            self.assert_builds_todays_town()
            self.assertEqual(self.server.statuses(EXTRACT), [200])
            self.assertLessEqual(sum(path.endswith(".osc.gz") for path in self.server.paths()), 4)

    def test_large_changes_are_fetched_if_the_extract_is_no_newer(self) -> None:
        self.pass_night(closed_street=1)
        self.offer_with_changes()
        self.pass_night(closed_street=2)
        self.build()
        self.pass_night(3, noise(20_000))
        self.assert_builds_todays_town()
        self.assertNotIn(change_path(1000), self.server.paths())

    def test_a_change_that_is_cut_is_tried_again_and_never_kept(self) -> None:
        self.pass_night(closed_street=1)
        truncated = content(self.server.files[change_path(999)][:-12])
        self.server.mishaps[change_path(999)] = [truncated, content(b""), truncated]
        self.assertRegex(self.build(), "^failed: .*999.osc.gz: .*cut short.*gave up after 3 tries")
        self.assertEqual(self.stored("*.osc.gz"), [])
        self.server.mishaps[change_path(999)] = [cut(40), cut(40, with_length=False)]
        self.assert_builds_todays_town()

    def test_a_state_file_that_is_cut_anywhere_is_tried_again(self) -> None:
        self.pass_night(closed_street=1)
        state = self.town.state()
        self.configure(download={"retries": 100, "wait_seconds": 0})
        self.server.mishaps[STATE] = [content(state[:size]) for size in range(len(state) - 1)]
        self.assert_builds_todays_town()
        self.assertEqual(len(self.server.statuses(STATE)), len(state))

    def test_a_server_that_lags_behind_changes_nothing(self) -> None:
        self.server.files[STATE] = Town(FIRST_NUMBER - 1).state()
        self.assertEqual((self.build(), self.server.downloads()), ("skipped: nothing changed", [STATE]))
        self.assertIn("lags behind", self.log)

    def test_a_server_that_counts_anew_is_noticed(self) -> None:
        self.town.pass_night(closed_street=1)
        self.server.files[STATE] = self.town.state().replace(b"=999", b"=1")
        self.assertRegex(self.build(), "^failed: .*new numbers")

    def test_changes_that_vanish_from_the_server_leave_whole_extracts(self) -> None:
        del self.server.files[STATE]
        self.assertRegex(self.build(), "^failed: .*state.txt: .*404")
        self.town.pass_night(closed_street=1)
        self.offer(self.town.extract(self.server.address + "/updates"))
        self.assert_builds_todays_town()
        self.assertIn("only whole extracts are fetched", self.log)
        self.assertEqual(self.build(), "skipped: nothing changed")

    def test_a_failing_state_file_is_no_reason_to_download_the_same_extract(self) -> None:
        self.server.mishaps[STATE] = [status(503)] * 3
        self.assertRegex(self.build(), "^failed: .*state.txt: .*503")
        self.assertEqual(self.server.statuses(EXTRACT), [304])

    def test_the_changes_are_folded_in_so_that_the_store_stays_small(self) -> None:
        extract_bytes = len(self.server.files[EXTRACT])
        for street in range(1, 9):
            self.pass_night(street, noise(extract_bytes // 10))
            self.assert_builds_todays_town()
            self.assertNotIn(EXTRACT, self.server.paths())
            self.assertLessEqual(sum(file.stat().st_size for file in self.stored("*.osc.gz")), extract_bytes / 4)
            self.assertEqual(len(self.stored("*.extract")), 1)
        self.pass_night()
        self.assertEqual(self.build(), "skipped: nothing changed")

    def test_a_rolled_back_map_stays_barred_until_it_really_changes(self) -> None:
        self.pass_night(closed_street=1)
        self.build()
        self.roadcut("rollback", "regions.yaml", "--region", "town")
        self.pass_night()
        self.assertRegex(self.build(), "^skipped: this input was rolled back")
        self.pass_night(closed_street=2)
        self.assert_builds_todays_town()


class WhereTheChangesAre(NightTest):
    def test_the_first_night_catches_up_with_the_same_credentials(self) -> None:
        self.offer_with_changes()
        self.pass_night(closed_street=1)
        self.configure(url=self.url.replace("//", "//me:secret@"))
        self.assert_builds_todays_town()
        self.assertTrue(all(request.headers["Authorization"] for request in self.server.requests))

    def test_another_host_is_asked_only_if_the_configuration_names_it(self) -> None:
        other = self.enterContext(MapServer("127.0.0.2"))
        other.files = self.server.files
        self.offer(self.town.extract(other.address + "/updates"))
        self.offer_state()
        self.assert_builds_todays_town()
        self.assertIn(f"{other.address}/updates, on another host", self.log)
        self.assertEqual(other.requests, [])

        self.pass_night(closed_street=1)
        self.configure(url=self.url.replace("//", "//me:secret@"), changes=other.address + "/updates/")
        self.assert_builds_todays_town()
        self.assertEqual({request.headers["Authorization"] for request in other.requests}, {None})

    def test_a_header_cannot_name_a_local_file(self) -> None:
        self.offer(self.town.extract(self.folder.as_uri()))
        (self.folder / "state.txt").write_bytes(Town(2000).state())
        self.assert_builds_todays_town()

    def test_another_servers_number_is_found_by_the_timestamp(self) -> None:
        self.offer(self.town.extract())
        self.town.number = 5000
        start = Town().time
        for number in range(4990, 5003):
            state = f"sequenceNumber={number}\ntimestamp={utc(start + 60 * (number - 5000) - 10)}\n".encode()
            self.server.files[STATE] = self.server.files[f"/updates/{sequence_path(number)}.state.txt"] = state
        self.server.files[f"/updates/{sequence_path(FIRST_NUMBER)}.state.txt"] = Town(1).state().replace(b"=1", b"=998")
        for street in [1, 2]:
            self.server.files[change_path(5000 + street)] = self.town.pass_night(street)
        self.configure(changes=self.server.address + "/updates")
        self.assert_builds_todays_town()
        fetched = [path for path in self.server.paths() if path.endswith(".osc.gz")]
        self.assertEqual(fetched, [change_path(5001), change_path(5002)])

    def test_a_local_extract_follows_a_server_and_is_never_rewritten(self) -> None:
        extract = self.town.extract()
        (self.folder / "town.pbf").write_bytes(extract)
        self.configure(extract="town.pbf", changes=self.server.address + "/updates")
        self.assert_builds_todays_town("--offline")
        self.pass_night(1, noise(len(extract)))
        self.assert_builds_todays_town()
        self.assertIn("folding", self.log)
        self.assertEqual((self.folder / "town.pbf").read_bytes(), extract)

        self.town.pass_night(closed_street=2)
        self.pass_night(closed_street=3)
        self.assertRegex(self.build(), "^failed: .*change 1000 is missing.*fetch a newer extract")
        (self.folder / "town.pbf").write_bytes(self.town.extract())
        self.assert_builds_todays_town()

    def test_an_extract_that_tells_no_state_is_refused(self) -> None:
        self.offer(self.town.extract(with_number=False, with_time=False))
        self.offer_state()
        self.configure(changes=self.server.address + "/updates")
        self.assertRegex(self.build(), "^failed: .*neither a sequence number nor a timestamp")


if __name__ == "__main__":
    script_test.main()
