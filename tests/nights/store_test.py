"""The stored maps: sharing them, losing them, and working without a server. Usage: store_test.py ROADCUT"""
import itertools
import json
import threading

import script_test
from map_server import meanwhile
from night_test import EXTRACT, MD5, PATIENCE_SECONDS, STATE, NightTest, state_path, wait_until


class Store(NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.offer_with_changes()

    def listed(self) -> tuple[int, list[str]]:
        [region] = self.roadcut_json("build", "regions.yaml", "--list")["regions"]
        return region["extract_bytes"], region["not_downloaded"]

    def test_list_dry_run_and_offline_download_nothing(self) -> None:
        self.assertEqual(self.listed(), (0, [self.url]))
        self.assertEqual(self.server.requests, [])
        self.assertEqual((self.build("--dry-run"), self.server.requests), ("would_build: nothing is fetched yet", []))
        self.assertFalse((self.folder / "out").exists())
        self.assertRegex(self.build("--offline"), "^failed: .*not been downloaded yet")

        self.assertRegex(self.build("--fetch-only"), "^fetched")
        self.assertFalse((self.folder / "out/town/car/current").exists())
        self.assertEqual(self.listed(), (len(self.server.files[EXTRACT]), []))
        self.assert_builds_todays_town("--offline")
        self.assertEqual(self.server.requests, [])

        self.assertEqual(self.build("--dry-run"), "skipped: nothing changed")
        self.pass_night(closed_street=1)
        self.assertRegex(self.build("--dry-run"), "^would_build: the server has changes up to 999")
        self.assertEqual(self.server.downloads(), [STATE, state_path(998)])

    def test_a_dry_run_asks_only_for_the_head_of_an_extract(self) -> None:
        self.offer(self.town.extract())
        self.build()
        self.assertEqual(self.build("--dry-run"), "skipped: nothing changed")
        self.offer(self.town.extract(with_number=False))
        self.assertRegex(self.build("--dry-run"), "^would_build")
        self.assertEqual([request.method for request in self.server.requests], ["HEAD"])

    def test_regions_with_one_address_share_one_download(self) -> None:
        self.configure({"town": {"url": self.url}, "west": {"url": self.url, "clip": [7, 48, 8.0055, 50]}})
        self.build()
        self.assertEqual([row["status"] for row in self.rows], ["built", "built"])
        self.assertEqual(self.server.paths(), [EXTRACT, MD5, STATE])

    def test_parallel_jobs_share_one_download(self) -> None:
        self.configure({name: {"url": self.url} for name in ["a", "b", "c"]})
        go_on = threading.Event()
        self.addCleanup(go_on.set)
        self.server.mishaps[EXTRACT] = [meanwhile(go_on.wait)]
        jobs = [self.start_build("--region", name) for name in ["a", "b", "c"]]
        wait_until(lambda: (self.folder / "log").read_text().count("waiting for another roadcut") == 2)
        go_on.set()
        self.assertEqual([job.wait(PATIENCE_SECONDS) for job in jobs], [0, 0, 0])
        self.assertEqual(self.server.paths(), [EXTRACT, MD5, STATE])

    def test_files_stay_while_another_job_reads_them(self) -> None:
        hold = ["sh", "-c", "touch holding; until test -e done; do sleep 0.02; done"]
        self.configure({"town": {"url": self.url}, "slow": {"url": self.url, "on_publish": hold}})
        self.offer(self.town.extract())
        slow = self.start_build("--region", "slow")
        self.addCleanup(lambda: (self.folder / "done").touch() or slow.wait(PATIENCE_SECONDS))
        wait_until((self.folder / "holding").exists)
        self.town.pass_night(closed_street=1)
        self.offer(self.town.extract())
        self.assert_builds_todays_town("--region", "town")
        self.assertEqual(len(self.stored("*.extract")), 2)
        (self.folder / "done").touch()
        slow.wait(PATIENCE_SECONDS)
        self.build("--region", "town")
        self.assertEqual(len(self.stored("*.extract")), 1)

    def test_a_map_goes_once_no_region_has_its_address(self) -> None:
        self.server.files["/next.pbf"] = self.town.extract()
        old, new, wrong = ({"url": self.server.address + path} for path in [EXTRACT, "/next.pbf", "/absent.pbf"])
        for town, other, extracts in [(old, old, 1), (new, old, 2), (new, wrong, 2), (new, new, 1)]:
            self.configure({"town": town, "other": other})
            self.build("--fetch-only")
            self.assertEqual(len(self.stored("*.extract")), extracts)

    def test_whatever_is_damaged_or_absent_is_made_again(self) -> None:
        self.pass_night(closed_street=1)
        self.build()
        patterns = [".downloads/*/map.json", ".downloads/*/*.extract", ".downloads/*/*.osc.gz", "town/.checksums.json",
                    "town/.roads/*"]
        for street, (pattern, removed) in enumerate(itertools.product(patterns, [False, True]), 2):
            files = list((self.folder / "out").glob(pattern))
            self.assertTrue(files, pattern)
            for file in files:
                content = bytearray(file.read_bytes())
                content[len(content) // 2] ^= 1
                file.unlink() if removed else file.write_bytes(content)
            self.pass_night(street)
            self.assert_builds_todays_town()

    def test_what_a_later_roadcut_stored_is_left_alone(self) -> None:
        self.build()
        [record] = self.stored("map.json")
        record.write_text(json.dumps({"format_version": 2}))
        self.assertRegex(self.build(), "^failed: .*format version 2")
        self.assertEqual(len(self.stored("*.extract")), 1)


if __name__ == "__main__":
    script_test.main()
