"""Downloading whole extracts. Usage: download_test.py ROADCUT"""
import base64
import os
import pty
import signal
import socket
import subprocess

import script_test
from map_server import Handler, MapServer, Mishap, content, cut, meanwhile, redirect, stall, status
from night_test import EXTRACT, MD5, NightTest, wait_until


class DownloadTest(NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.offer(self.town.extract())

    def replace_extract(self) -> None:
        self.town.pass_night(closed_street=min(self.town.streets))
        self.offer(self.town.extract(), with_md5=MD5 in self.server.files)

    def ranges(self) -> list[str | None]:
        return [request.headers["Range"] for request in self.server.requests if request.path == EXTRACT]


class WithoutReplication(DownloadTest):
    def test_the_first_night_downloads_and_later_ones_ask_whether_the_file_changed(self) -> None:
        for validator in ["ETag", "Last-Modified"]:
            self.server.validator_names = {validator}
            self.replace_extract()
            self.assert_builds_todays_town()
            self.assertEqual(self.server.paths(), [EXTRACT, MD5])
            self.assertEqual(self.build(), "skipped: nothing changed")
            self.assertEqual([request.status for request in self.server.requests], [304])
        self.assertEqual(len(self.stored("*.extract")), 1)
        self.assertEqual(self.manifest()["extracts"][0]["url"], self.url)
        self.assertEqual(self.server.requests[0].headers["User-Agent"],
                         self.roadcut("--version").strip().replace(" ", "/"))

    def test_without_validators_the_md5_tells_or_else_the_content(self) -> None:
        self.server.validator_names = set()
        self.build()
        self.assertEqual((self.build(), self.server.paths()), ("skipped: nothing changed", [MD5]))
        del self.server.files[MD5]
        self.assertEqual((self.build(), self.server.statuses(EXTRACT)), ("skipped: nothing changed", [200]))

    def test_a_list_of_addresses_is_merged(self) -> None:
        whole = dict(self.town.streets)
        for half in [0, 1]:
            self.town.streets = {way: ends for way, ends in whole.items() if way % 2 == half}
            self.server.files[f"/{half}.pbf"] = self.town.extract()
        self.town.streets = whole
        self.configure(url=[f"{self.server.address}/{half}.pbf" for half in [0, 1]])
        self.assert_builds_todays_town()

    def test_a_terminal_shows_progress(self) -> None:
        ours, theirs = pty.openpty()
        with open(ours, "rb", buffering=0) as screen, open(theirs, "wb") as terminal:
            subprocess.run([script_test.program(), "build", "regions.yaml", "--fetch-only"], cwd=self.folder,
                           env=self.environment | {"TERM": "xterm"}, stdout=terminal, stderr=terminal, check=True)
            shown = b""
            while b"fetched" not in shown:
                shown += screen.read(4096)
        self.assertIn(b"town: downloading [", shown)


class Interruptions(DownloadTest):
    def test_a_download_that_is_cut_goes_on_for_as_long_as_it_advances(self) -> None:
        self.server.mishaps[EXTRACT] = [cut(1000)] * 4
        self.assert_builds_todays_town()
        self.assertEqual(self.ranges(), [None, "bytes=1000-", "bytes=2000-", "bytes=3000-", "bytes=4000-"])

    def test_the_next_run_goes_on_after_a_kill_or_a_stop(self) -> None:
        for size, ending in [(1000, signal.SIGKILL), (2000, signal.SIGTERM)]:
            self.server.mishaps[EXTRACT] = [stall(1000)]
            process = self.start_build()
            wait_until(lambda: [part.stat().st_size for part in self.stored("download.part")] == [size])
            process.send_signal(ending)
            self.assertEqual(process.wait(), -ending)
        self.assert_builds_todays_town()
        self.assertEqual(self.ranges(), ["bytes=2000-"])
        self.assertEqual(self.stored("download.*"), [])

    def part(self, start: int, end: int, size: object) -> Mishap:
        """Without validators."""
        body = self.server.files[EXTRACT][start:end]
        return lambda handler: handler.answer(206, {"Content-Range": f"bytes {start}-{end - 1}/{size}"}, body)

    def test_a_part_may_be_short_and_need_not_repeat_the_validators_or_the_size(self) -> None:
        del self.server.files[MD5]
        for validator in ["ETag", "Last-Modified"]:
            self.server.validator_names = {validator}
            self.replace_extract()
            size = len(self.server.files[EXTRACT])
            self.server.mishaps[EXTRACT] = [cut(1000), self.part(1000, 2000, "*"), self.part(1500, size, size)]
            self.assert_builds_todays_town()
            self.assertEqual(self.server.statuses(EXTRACT), [200, 206, 206])
            self.assertEqual((self.build(), self.server.statuses(EXTRACT)), ("skipped: nothing changed", [304]))

    def test_a_chunked_answer_is_resumed(self) -> None:
        def first_chunk(handler: Handler) -> None:
            extract = self.server.files[EXTRACT]
            headers = self.server.validators_of(extract) | {"Transfer-Encoding": "chunked"}
            handler.answer(200, headers, b"400\r\n" + extract, sent=5 + 0x400, with_length=False)

        self.server.mishaps[EXTRACT] = [first_chunk]
        self.assert_builds_todays_town()
        self.assertEqual(self.ranges(), [None, "bytes=1024-"])

    def test_progress_counts_anew_after_a_restart_but_not_for_ever(self) -> None:
        self.server.mishaps[EXTRACT] = [meanwhile(self.replace_extract, 6000)] + [cut(1000)] * 5
        self.assert_builds_todays_town()
        self.replace_extract()
        self.server.serves_ranges = False
        self.server.mishaps[EXTRACT] = [cut(1000)] * 20
        self.assertRegex(self.build(), "^failed: .*gave up")
        self.assertEqual(len(self.ranges()), 5)

    def test_a_server_without_ranges_sends_all_again(self) -> None:
        self.server.serves_ranges = False
        self.server.mishaps[EXTRACT] = [cut(1000)]
        self.assert_builds_todays_town()
        self.assertEqual(self.server.statuses(EXTRACT), [200, 200])

    def test_parts_are_joined_without_validators_only_if_there_is_an_md5(self) -> None:
        self.server.validator_names = set()
        for expected in ["bytes=1000-", None]:
            self.replace_extract()
            self.server.mishaps[EXTRACT] = [cut(1000)]
            self.assert_builds_todays_town()
            self.assertEqual(self.ranges(), [None, expected])
            self.server.files.pop(MD5, None)

    def test_a_cut_without_a_length_or_an_md5_shows_in_the_file(self) -> None:
        del self.server.files[MD5]
        self.server.mishaps[EXTRACT] = [cut(1000, with_length=False)]
        self.assert_builds_todays_town()

    def test_a_stall_is_given_up(self) -> None:
        self.configure(download={"stall_seconds": 0.2, "retries": 0})
        self.server.mishaps[EXTRACT] = [stall(1000)]
        self.assertRegex(self.build(), "^failed: .*stalled: nothing came for 0.2 s")

    def test_a_file_that_is_replaced_during_the_download_is_fetched_again(self) -> None:
        del self.server.files[MD5]
        for self.server.heeds_if_range, sent in [(True, 1000), (False, 1000), (True, None)]:
            self.replace_extract()
            self.server.mishaps[EXTRACT] = [meanwhile(self.replace_extract, sent)]
            self.assert_builds_todays_town()

    def test_a_file_that_is_replaced_before_its_md5_is_read_is_fetched_again(self) -> None:
        self.server.mishaps[EXTRACT] = [meanwhile(self.replace_extract)]
        self.assert_builds_todays_town()
        self.assertEqual(self.server.paths(), [EXTRACT, MD5, EXTRACT, MD5])


class Statuses(DownloadTest):
    def test_passing_ones_are_tried_again_with_growing_waits(self) -> None:
        self.configure(download={"retries": 6, "wait_seconds": 0.01})
        self.server.mishaps[EXTRACT] = [status(code) for code in [408, 429, 500, 502, 503, 504]]
        self.assert_builds_todays_town()
        times = [request.time for request in self.server.requests]
        for retry in range(6):
            self.assertGreaterEqual(times[retry + 1] - times[retry], 0.01 * 2**retry)

    def test_retry_after_is_obeyed_within_reason(self) -> None:
        self.server.mishaps[EXTRACT] = [status(429, {"Retry-After": "1"}), status(503, {"Retry-After": "86400"})]
        self.assertRegex(self.build(), "^failed: .*503, and asks to try again in 24 h")
        self.assertGreaterEqual(self.server.requests[1].time - self.server.requests[0].time, 1)

    def test_others_fail_at_once(self) -> None:
        for code in [204, 304, 401, 403, 404, 410, 501]:
            self.server.mishaps[EXTRACT] = [status(code)]
            self.assertRegex(self.build(), f"^failed: {self.url}: the server answers with HTTP status {code}")
            self.assertEqual(self.server.paths(), [EXTRACT])

    def test_a_proxy_may_answer_with_203(self) -> None:
        self.server.mishaps[EXTRACT] = [lambda handler: handler.answer(203, {}, self.server.files[EXTRACT])]
        self.assert_builds_todays_town()
        self.assertEqual(self.server.requests[0].headers["Accept-Encoding"], "identity")

    def test_there_are_many_ways_to_have_no_md5(self) -> None:
        bodies = [b"<!DOCTYPE html><html>Welcome</html>", b"", b"\n", b"No such key", b"PK\3\4" + bytes(40)]
        codes = [204, 300, 403, 404, 410, 501]
        for answer in [*map(content, bodies), *map(status, codes), redirect("ftp://127.0.0.1/")]:
            self.replace_extract()
            self.server.mishaps[MD5] = [answer]
            self.assert_builds_todays_town()
            self.assertEqual(self.server.paths().count(MD5), 1)

    def test_an_md5_that_is_only_out_of_reach_is_not_taken_for_absent(self) -> None:
        self.server.mishaps[MD5] = [status(503)] * 3
        self.assertRegex(self.build(), "^failed: .*md5: .*503")

    def test_a_dry_run_tells_a_missing_extract_from_a_refusal_of_head(self) -> None:
        self.build()
        self.replace_extract()
        self.server.mishaps[EXTRACT] = [status(405)]
        self.assertRegex(self.build("--dry-run"), "^would_build")
        del self.server.files[EXTRACT]
        self.assertRegex(self.build("--dry-run"), "^failed: .*404")


class Failures(DownloadTest):
    def assert_fails_and_loses_nothing(self, cause: str) -> None:
        self.assertRegex(self.build(), f"^failed: .*{cause}")
        self.assertEqual([row["status"] for row in self.rows[:2]], ["failed", "failed"])
        self.assertIn(self.rows[2]["status"], ["built", "skipped"])
        requests = list(self.server.requests)
        self.assertEqual(self.build("--offline"), "skipped: nothing changed")
        self.server.requests[:] = requests

    def test_the_stored_map_and_the_other_regions_are_not_harmed(self) -> None:
        (self.folder / "local.pbf").write_bytes(self.town.extract())
        self.configure({"town": {"url": self.url, "profiles": ["car", "foot"], "download": {"max_bytes": 20_000}},
                        "local": {"extract": "local.pbf"}})
        self.build()
        self.server.mishaps[EXTRACT] = [status(503)] * 3
        self.assert_fails_and_loses_nothing("status 503; gave up after 3 tries")
        self.assertEqual(len(self.server.requests), 3)

        self.town.pass_night(closed_street=1)
        self.offer(self.town.extract(), with_md5=False)
        self.assert_fails_and_loses_nothing("the server's .md5 says")
        self.assertEqual(self.server.statuses(EXTRACT), [200, 200])

        self.offer(b"<!DOCTYPE html><html>Please log in</html>")
        self.assert_fails_and_loses_nothing(f"{self.url}: this is an HTML page")
        self.offer(self.town.extract()[:-100])
        self.assert_fails_and_loses_nothing(f"{self.url}: damaged")

        self.offer(bytes(30_000))
        self.assert_fails_and_loses_nothing("limit of 20,000 bytes")
        self.server.mishaps[EXTRACT] = [cut(30_000, with_length=False)]
        self.assert_fails_and_loses_nothing("limit of 20,000 bytes")
        self.assertEqual(self.stored("download.*"), [])

    def test_a_server_that_is_down_is_named(self) -> None:
        with socket.socket() as not_listening:
            not_listening.bind(("127.0.0.1", 0))
            self.configure(url=f"http://127.0.0.1:{not_listening.getsockname()[1]}/a.pbf")
            self.assertRegex(self.build(), "^failed: http://127.0.0.1:.*onnect.*gave up after 3 tries")


class Addresses(DownloadTest):
    def secure_server(self, name: str = "test") -> MapServer:
        both = self.folder / "certificate.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                        "-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", both,
                        "-out", both],
                       check=True, capture_output=True)
        server = self.enterContext(MapServer(certificate=both))
        server.files = self.server.files
        return server

    def test_latest_may_lead_to_a_dated_file_with_its_own_md5(self) -> None:
        self.server.files = {"/dated.pbf": self.server.files[EXTRACT], "/dated.pbf.md5": b"0" * 32}
        self.server.mishaps[EXTRACT] = [redirect("dated.pbf")] * 4
        self.assertRegex(self.build(), "^failed: .* .md5 says 0000")
        del self.server.files["/dated.pbf.md5"]
        self.assert_builds_todays_town()
        self.assertEqual((self.build(), self.server.statuses("/dated.pbf")), ("skipped: nothing changed", [304]))

    def test_a_redirect_leads_neither_in_a_circle_nor_to_another_protocol(self) -> None:
        (self.folder / "local.pbf").write_bytes(self.town.extract())
        for location in [(self.folder / "local.pbf").as_uri(), self.url.replace("http:", "ftp:")]:
            self.server.mishaps[EXTRACT] = [redirect(location)]
            self.assertRegex(self.build(), "^failed: .*a redirect is refused")
        self.server.mishaps[EXTRACT] = [redirect(EXTRACT)] * 20
        self.assertRegex(self.build(), "^failed: .*more than 10 redirects")

    def test_certificates_are_checked(self) -> None:
        self.configure(url=self.secure_server().address + EXTRACT)
        self.environment.pop("CURL_CA_BUNDLE", None)
        self.environment.pop("SSL_CERT_FILE", None)
        self.assertRegex(self.build(), "^failed: .*name its certificate in SSL_CERT_FILE")
        ours = (self.folder / "certificate.pem").rename(self.folder / "ours.pem")
        self.environment["SSL_CERT_FILE"] = str(ours)
        self.assert_builds_todays_town()

        bundle = self.folder / "certificate.pem"
        self.environment["CURL_CA_BUNDLE"] = str(bundle)
        self.assertRegex(self.build(), "^failed: .*CURL_CA_BUNDLE must name a readable file")
        self.secure_server("another")
        self.assertRegex(self.build(), "^failed: .*add its certificate to the file named by CURL_CA_BUNDLE")
        bundle.write_bytes(bundle.read_bytes() + ours.read_bytes())
        self.assertEqual(self.build(), "skipped: nothing changed")

    def test_a_redirect_never_leads_from_https_down_to_http(self) -> None:
        secure = self.secure_server()
        self.environment["CURL_CA_BUNDLE"] = str(self.folder / "certificate.pem")
        self.server.mishaps[EXTRACT] = [redirect(secure.address + EXTRACT)]
        secure.mishaps[EXTRACT] = [redirect(self.url)]
        self.assertRegex(self.build(), "^failed: .*from https down to http")
        self.assertEqual(self.server.statuses(EXTRACT), [302])

    def test_the_proxy_of_the_environment_is_used_and_its_password_is_not_shown(self) -> None:
        proxy = self.enterContext(MapServer())
        proxy.files = self.server.files
        self.environment["http_proxy"] = proxy.address.replace("//", "//me:secret@") + "x"
        self.assertRegex(self.build(), "^failed")
        self.assertNotIn("secret", self.log)
        self.environment["http_proxy"] = proxy.address
        self.assert_builds_todays_town()
        self.assertEqual((proxy.paths(), self.server.paths()), ([EXTRACT, MD5], []))

    def test_credentials_reach_their_server_and_nothing_else(self) -> None:
        mirror = self.enterContext(MapServer())
        mirror.files = self.server.files
        self.configure(url=self.url.replace("//", "//mapper:hidden%40word@") + "?token=hidden")
        self.server.mishaps[EXTRACT] = [status(503), redirect(mirror.address + EXTRACT + "?signature=hidden")]
        mirror.mishaps[EXTRACT] = [content(b"")]
        self.assert_builds_todays_town()
        self.assertEqual({request.headers["Authorization"] for request in self.server.requests},
                         {"Basic " + base64.b64encode(b"mapper:hidden@word").decode()})
        self.assertEqual({request.headers["Authorization"] for request in mirror.requests}, {None})
        written = [self.log.encode(), self.roadcut("build", "regions.yaml", "--list", "--json").encode()]
        for file in (self.folder / "out").rglob("*"):
            written += [os.fsencode(file), file.read_bytes() if file.is_file() else b""]
        for secret in [b"mapper", b"hidden%", b"hidden@", b"=hidden"]:
            self.assertFalse(any(secret in text for text in written), secret)


if __name__ == "__main__":
    script_test.main()
