"""roadcut does the same whatever starts it, and ends in order when the system has too little to give."""
import contextlib
import fcntl
import json
import os
import random
import re
import resource
import shlex
import shutil
import signal
import subprocess
import time
import unittest
from collections.abc import Callable, Iterator
from typing import Any

import script_test
import street_maps

MEGABYTE = 1 << 20


def town(side: int = 6) -> str:
    return street_maps.grid(side, side, lambda *_: "highway=residential")


def wait_until(has_happened: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not has_happened():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


class SurroundingsTest(street_maps.NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.configure("")
        (self.folder / "town.opl").write_text(town())

    def start(self, *arguments: str, **how: Any) -> subprocess.Popen[str]:
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
        process = self.enterContext(subprocess.Popen([script_test.program(), *arguments], cwd=self.folder, text=True,
                                                     **how))
        self.addCleanup(process.kill)
        return process

    def finish(self, *arguments: str, **how: Any) -> subprocess.CompletedProcess[str]:
        process = self.start(*arguments, **how)
        out, err = process.communicate(timeout=300)
        return subprocess.CompletedProcess(arguments, process.returncode, out, err)

    def hook(self, script: str) -> None:
        self.configure(f"on_publish: [sh, -c, {json.dumps(script)}]")

    def fresh_night(self, **how: Any) -> Any:
        """The checksums of a first night, which must succeed."""
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        self.last = self.finish("build", "regions.yaml", **how)
        self.assertEqual(self.last.returncode, 0, self.last)
        self.roadcut("check", "out")
        return {name: facts for name, facts in self.manifest()["files"].items() if name != "report.html"}

    def unfinished_files(self) -> list[str]:
        return [file.name for file in self.folder.glob(".roadcut-*")]


@contextlib.contextmanager
def full_pipe_that_does_not_block() -> Iterator[tuple[int, int]]:
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    os.write(writer, b"\n" * fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ))
    try:
        yield reader, writer
    finally:
        os.close(reader)
        os.close(writer)


class Streams(SurroundingsTest):
    def setUp(self) -> None:
        super().setUp()
        self.hook("set -e; echo reloading; seq 30000 >&2")
        self.expected = self.fresh_night()

    def test_the_log_has_all_that_on_publish_printed(self) -> None:
        self.assertIn("\nreloading\n" + "".join(f"{i}\n" for i in range(1, 30001)), self.last.stderr)

    def test_any_may_be_closed(self) -> None:
        for closed in ([0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]):
            with self.subTest(closed):
                self.assertEqual(self.fresh_night(preexec_fn=lambda: list(map(os.close, closed))), self.expected)

    def test_their_reader_may_have_gone(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertEqual(self.fresh_night(stdout=writer, stderr=writer), self.expected)

    def test_the_log_may_be_on_a_full_disk_but_not_the_result(self) -> None:
        with open("/dev/full", "w") as full:
            self.assertEqual(self.fresh_night(stderr=full), self.expected)
            self.assertEqual(self.finish("check", "out", stdout=full).returncode, 1)

    def test_a_log_that_does_not_block_may_be_stuck(self) -> None:
        with full_pipe_that_does_not_block() as (_, writer):
            self.assertEqual(self.fresh_night(stderr=writer), self.expected)

    def test_a_slow_reader_of_a_pipe_that_does_not_block_gets_the_result(self) -> None:
        with full_pipe_that_does_not_block() as (reader, writer):
            process = self.start("build", "regions.yaml", "--json", "--json-file", "done.json", stdout=writer)
            wait_until((self.folder / "done.json").exists)
            text = os.read(reader, MEGABYTE)
            self.assertEqual(process.wait(), 0)
            os.write(writer, b"\n")
            self.assertTrue(json.loads(text + os.read(reader, MEGABYTE))["ok"])

    def test_what_on_publish_leaves_running_can_still_log(self) -> None:
        self.hook("(while [ ! -e go ] && [ -e town.opl ]; do sleep 0.05; done; echo still here) &")
        with open(self.folder / "log", "w") as log:
            self.fresh_night(stdout=log, stderr=log)
        (self.folder / "go").touch()
        wait_until(lambda: "still here" in (self.folder / "log").read_text())


class Signals(SurroundingsTest):
    @staticmethod
    def deafen() -> None:
        for number in (signal.SIGCHLD, signal.SIGPIPE, signal.SIGALRM, signal.SIGUSR1, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())

    def test_on_publish_is_judged_by_its_status_and_inherits_only_nohup(self) -> None:
        self.configure("on_publish: [grep, ^Sig, /proc/self/status]")
        self.fresh_night(preexec_fn=self.deafen)
        masks = {name: int(mask, 16) for name, mask in re.findall(r"Sig(Blk|Ign):\s*(\w+)", self.last.stderr)}
        standard_signals = (1 << 31) - 1
        self.assertEqual((masks["Blk"], masks["Ign"] & standard_signals), (0, 1 << (signal.SIGHUP - 1)))
        self.hook("exit 3")
        failed = self.finish("build", "regions.yaml", "--force", preexec_fn=self.deafen)
        self.assertIn("exited with status 3", failed.stderr)

    def test_a_stop_is_heard_though_the_parent_blocked_it(self) -> None:
        self.hook("touch waiting; while [ -e waiting ]; do sleep 0.05; done")
        process = self.start("build", "regions.yaml", preexec_fn=self.deafen)
        wait_until((self.folder / "waiting").exists)
        process.terminate()
        self.assertEqual(process.wait(60), -signal.SIGTERM)


class Json(SurroundingsTest):
    def failure_of(self, *arguments: str) -> Any:
        result = self.finish(*arguments, "--json")
        self.assertEqual(result.returncode, 1, result)
        printed = json.loads(result.stdout)
        self.assertEqual((printed["format_version"], printed["ok"]), (1, False))
        [entry] = printed["regions"]
        self.assertEqual(entry["status"], "failed")
        self.assertIn(entry["reason"], result.stderr)
        return entry

    def test_a_check_that_finds_nothing_prints_it(self) -> None:
        self.assertIn("no such build", self.failure_of("check", "absent")["reason"])
        self.assertIn("no build in this folder", self.failure_of("check", ".")["reason"])

    def test_a_rollback_without_the_lock_prints_it(self) -> None:
        self.fresh_night()
        with open(self.folder / "out/town/.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            entry = self.failure_of("rollback", "regions.yaml", "--region", "town")
        self.assertEqual((entry["region"], entry["profile"], entry["current"]["nodes"] > 0), ("town", "car", True))

    def test_the_service_keeps_its_file_whole_through_good_and_bad_nights(self) -> None:
        unit = (script_test.ROOT / "configs/systemd/roadcut.service").read_text()
        self.assertNotRegex(unit, r"(?m)^StandardOutput=")
        [command] = re.findall(r"(?m)^ExecStart=roadcut (.*)", unit)
        arguments = shlex.split(command.replace("/etc/roadcut/", "").replace("/var/lib/roadcut/", ""))
        last_run = self.folder / "last-run.json"

        def status_and_ok() -> tuple[int, bool]:
            return self.finish(*arguments).returncode, json.loads(last_run.read_text())["ok"]

        (self.folder / "town.opl").write_text("no map")
        self.assertEqual(status_and_ok(), (1, False))
        yesterday = last_run.read_text()
        (self.folder / "town.opl").write_text(town())
        self.hook("cp last-run.json meanwhile")
        self.assertEqual(status_and_ok(), (0, True))
        self.assertEqual((self.folder / "meanwhile").read_text(), yesterday)
        self.configure("no_such_key: 1")
        self.assertEqual(status_and_ok(), (2, False))

    def test_a_file_that_cannot_be_written_fails_the_run_but_not_the_build(self) -> None:
        result = self.finish("build", "regions.yaml", "--json", "--json-file", "town.opl/run.json")
        self.assertEqual((result.returncode, json.loads(result.stdout)["regions"][0]["status"]), (1, "built"))
        self.assertEqual(self.finish("build", "regions.yaml", "--json-file", "regions.yaml").returncode, 2)


class Orders(SurroundingsTest):
    def write_edges(self, edges: list[tuple[Any, Any]]) -> None:
        (self.folder / "edges.csv").write_text("from,to\n" + "".join(f"{tail},{head}\n" for tail, head in edges))

    def test_an_earlier_order_is_replaced_though_its_ids_look_like_opl(self) -> None:
        for pattern in ("n{}", "w-{}", "r{} north", "c{}"):
            self.write_edges([(pattern.format(i), pattern.format(i + 1)) for i in range(1, 9)])
            for _ in range(2):
                self.roadcut("order", "edges.csv", "-o", "order.txt")
        for extract in (town(), "n1\nn2 x1 y2\n", "w1 Thighway=path Nn1,n2\n", "# roads\nr1 v1 Mw1@\n"):
            (self.folder / "map").write_text(extract)
            self.assertIn("this is an OSM extract", self.finish("order", "edges.csv", "-o", "map").stderr)

    def test_an_expander_draws_a_warning_and_progress_and_even_a_kill_leaves_nothing(self) -> None:
        nodes = range(200_000)
        partners = random.Random(1).choices(nodes, k=3 * len(nodes))
        self.write_edges([(i // 3, partner) for i, partner in enumerate(partners)])
        process = self.start("order", "edges.csv", "-o", "order.txt", "--threads", "1")
        assert process.stderr
        self.assertTrue(any("no CCH will suit it" in line for line in process.stderr))
        self.assertRegex(process.stderr.readline(), r"ordering +\d+%")
        process.kill()
        process.wait()
        self.assertEqual(self.unfinished_files(), [])

    @unittest.skipUnless(shutil.which("strace"), "install strace")
    def test_a_stop_that_cannot_unwind_leaves_nothing(self) -> None:
        self.write_edges([(1, 2), (2, 3)])
        # The main thread hangs on the disk, so the signal and then its alarm reach the other one.
        slow_disk = ["strace", "-o", "trace", "--trace=fsync", "--inject=fsync:delay_enter=6s"]
        order = [str(script_test.program()), "order", "edges.csv", "-o", "order.txt", "--threads", "2"]
        with subprocess.Popen(slow_disk + order, cwd=self.folder, stderr=subprocess.PIPE, text=True) as process:
            trace = self.folder / "trace"
            wait_until(lambda: process.poll() is not None or (trace.exists() and "fsync" in trace.read_text()))
            if process.returncode is not None:
                self.skipTest("let strace trace")
            [name] = self.unfinished_files()
            os.kill(int(name.split("-")[1]), signal.SIGTERM)
            self.assertNotIn("stopped by a signal", process.communicate()[1])
        self.assertEqual(self.unfinished_files(), [])


class Scarcity(SurroundingsTest):
    def test_a_night_with_little_memory_gives_the_same_build_or_says_so(self) -> None:
        (self.folder / "town.opl").write_text(town(40))
        expected = self.fresh_night()["cch_perm"]
        statuses = set()
        for megabytes in [*range(20, 120, 2), 200, 400, 800]:
            def limit() -> None:
                resource.setrlimit(resource.RLIMIT_AS, (megabytes * MEGABYTE,) * 2)

            if self.finish("--version", preexec_fn=limit).returncode != 0:
                continue  # Too little for the system to load the program.
            if 0 in statuses and megabytes < 200:
                continue
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            result = self.finish("build", "regions.yaml", "--threads", "16", "--json", preexec_fn=limit)
            statuses.add(result.returncode)
            with self.subTest(megabytes):
                if result.returncode == 0:
                    self.assertRegex(result.stderr, r"going on with \d of 16 threads")
                    self.assertEqual(self.manifest()["files"]["cch_perm"], expected)
                else:
                    self.assertEqual(result.returncode, 1, result)
                    self.assertIn("out of memory", result.stderr)
        self.assertEqual(statuses, {0, 1})

    @unittest.skipUnless(shutil.which("strace"), "install strace")
    def test_a_night_goes_on_when_threads_cannot_start(self) -> None:
        (self.folder / "town.opl").write_text(town(80))
        expected = self.fresh_night()["cch_perm"]
        for first_refused in (1, 6):
            shutil.rmtree(self.folder / "out")
            result = subprocess.run(["strace", "-o", "trace", "--trace=clone,clone3",
                                     f"--inject=clone,clone3:error=EAGAIN:when={first_refused}+", script_test.program(),
                                     "build", "regions.yaml", "--threads", "4"],
                                    cwd=self.folder, capture_output=True, text=True)
            if "ptrace" in result.stderr.lower():
                self.skipTest("let strace trace")
            self.assertEqual(result.returncode, 0, result)
            self.assertIn("INJECTED", (self.folder / "trace").read_text())
            self.assertEqual(self.manifest()["files"]["cch_perm"], expected)


if __name__ == "__main__":
    script_test.main()
