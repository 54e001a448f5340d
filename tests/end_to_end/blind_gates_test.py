"""Gates whose baseline is damaged, unreadable, from other rules or from the future."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest

import script_test
from street_maps import NightTest, grid, place

PROBE = f"gates: {{probes: [{{name: quay, from: [{place(0, 0)}], to: [{place(0, 1)}]}}]}}"
HELD_BY_PROBE = "^held_back: the probe 'quay' went from"
SAME_FILES = "^skipped: .*but the files are those of"
HELD_BLIND = "^held_back: no whole build is left.*--accept-changes"


def town(closed: tuple[int, int] | None = None, rows: int = 6) -> str:
    return grid(rows, 6, lambda row, column, east: None if east and (row, column) == closed else "highway=residential")


GOOD, HARMLESS, BROKEN = town(), town(closed=(4, 3)), town(closed=(0, 0))


class GateTest(NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.store = self.folder / "out/town/car"
        self.current = self.store / "current"

    def publish(self, keys: str, *maps: str) -> None:
        self.configure(keys)
        for text in maps:
            self.assertEqual(self.night(text, "--accept-changes", "--force"), "built")
        shutil.copytree(self.folder / "out", self.folder / "saved", symlinks=True)

    def restore(self) -> None:
        shutil.rmtree(self.folder / "out")
        shutil.copytree(self.folder / "saved", self.folder / "out", symlinks=True)

    def after_damage(self, name: str, text: str) -> str:
        self.restore()
        (self.current / name).write_bytes(b"rot")
        return self.night(text)


class DamagedBaseline(GateTest):
    def test_an_only_build_judges_by_what_is_whole(self):
        self.publish(PROBE + ", split_junctions: true", GOOD)
        spare = {"report.html", "cch_perm", "osm_node_id", "osm_way_id", "road_class"}
        names = sorted(os.listdir(self.current))
        self.assertLess(spare, set(names))
        for name in names:
            with self.subTest(name):
                self.assertRegex(self.after_damage(name, BROKEN), HELD_BY_PROBE if name in spare else HELD_BLIND)
                self.assertRegex(self.night(HARMLESS), "^built" if name in spare else HELD_BLIND)
                self.assertEqual(self.after_damage(name, GOOD), "built")

    def test_an_earlier_build_stands_in(self):
        self.publish(PROBE, town(closed=(3, 3)), GOOD)
        for name in ("manifest.json", "head", "travel_time"):
            with self.subTest(name):
                self.assertRegex(self.after_damage(name, BROKEN), HELD_BY_PROBE)
                self.assertEqual(self.night(HARMLESS), "built")

    def test_the_manifest_alone_suffices_without_probes(self):
        self.publish("", GOOD)
        self.assertRegex(self.after_damage("head", town(rows=3)), "^held_back: the graph shrank")
        self.assertEqual(self.night(HARMLESS), "built")
        self.assertRegex(self.after_damage("manifest.json", HARMLESS), HELD_BLIND)
        self.assertEqual(self.night(HARMLESS, "--accept-changes"), "built")

    def test_a_graph_that_was_accepted_is_not_judged_again(self):
        self.publish(PROBE, GOOD, town(closed=(0, 0), rows=3))
        for name in ("manifest.json", "head"):
            self.assertEqual(self.after_damage(name, town(closed=(0, 0), rows=3)), "built", name)

    def test_a_lost_link_or_folder_opens_no_gate(self):
        self.publish(PROBE, GOOD)
        self.current.unlink()
        self.assertRegex(self.night(BROKEN), HELD_BY_PROBE)
        self.assertEqual(self.night(GOOD), "built")
        self.restore()
        shutil.rmtree(self.current.resolve())
        self.assertRegex(self.night(BROKEN), HELD_BLIND)

    def test_a_build_that_was_rolled_back_is_no_baseline(self):
        self.publish(PROBE, GOOD, BROKEN)
        self.roadcut("rollback", "regions.yaml", "--region", "town")
        (self.current / "head").unlink()
        self.assertRegex(self.night(BROKEN + "n999 x1 y1\n"), HELD_BLIND)


@unittest.skipUnless(shutil.which("strace"), "install the Debian package strace")
class FailingCalls(GateTest):
    def traced(self, *options: str, command: str = "build") -> subprocess.CompletedProcess[str]:
        """On one thread, since strace counts each thread's calls apart."""
        arguments = ["--threads=1"] if command == "build" else ["--region=town"]
        return subprocess.run(
            ["strace", "-yo", "trace", *options, script_test.program(), command, "regions.yaml", "--json", *arguments],
            cwd=self.folder, capture_output=True, text=True)

    def calls_in_our_folder(self, names: str, command: str = "build") -> list[tuple[str, int]]:
        """Each as its name, and its number among the calls of that name."""
        self.traced(f"--trace={names}", command=command)
        counts, calls = {}, []
        for line in (self.folder / "trace").read_text().splitlines():
            name = line.partition("(")[0]
            counts[name] = counts.get(name, 0) + 1
            if re.match(r"\w+\(", line) and re.search(r"town|regions\.yaml", line.partition(") = ")[0]):
                calls.append((name, counts[name]))
        return calls

    def test_no_failed_read_publishes_a_broken_map_or_passes_for_damage(self):
        self.publish(PROBE, GOOD)
        self.assertRegex(self.night(BROKEN), HELD_BY_PROBE)
        published = {file.name: file.read_bytes() for file in self.current.iterdir()}
        # Without it, each night does all its work again.
        held_back = self.store / "held_back"
        shutil.rmtree(held_back)
        calls = self.calls_in_our_folder("read,pread64,%%stat,?open,openat,?readlink,readlinkat,getdents64")
        failed = 0
        for name, number in calls:
            shutil.rmtree(held_back, ignore_errors=True)
            # The filter spares a stop at every other call.
            result = self.traced("-f", "--seccomp-bpf", f"--trace={name}", f"--inject={name}:error=EIO:when={number}")
            self.assertNotEqual(result.returncode, 0, (name, number))
            self.assertNotRegex(result.stderr, "damaged|no whole build", (name, number))
            self.assertEqual(os.listdir(self.store / "builds"), ["000001"], (name, number))
            failed += "Input/output error" in result.stderr
        self.assertGreater(failed, 200)
        self.assertEqual({file.name: file.read_bytes() for file in self.current.iterdir()}, published)

    def test_the_status_says_whether_current_has_moved(self):
        self.publish("on_publish: ['true']", town(closed=(3, 3)), GOOD)
        (self.folder / "town.opl").write_text(HARMLESS)
        for command, moved in (("build", "built"), ("rollback", "rolled_back")):
            late_errors = 0
            self.restore()
            for name, number in self.calls_in_our_folder("fsync,?unlink,unlinkat", command)[-8:]:
                self.restore()
                result = self.traced(f"--trace={name}", f"--inject={name}:error=EIO:when={number}", command=command)
                row = json.loads(result.stdout)["regions"][0]
                self.assertEqual(row["status"], "failed" if self.current.resolve().name == "000002" else moved)
                if row["later_error"]:
                    self.assertIn("Input/output error", row["later_error"])
                    self.assertEqual(result.returncode, 1)
                    late_errors += 1
            self.assertGreater(late_errors, 0)


class NewRules(GateTest):
    def write_profile(self, settings: str) -> None:
        (self.folder / "car.yaml").write_text("extends: car\n" + settings)

    def age_the_rules(self, *forgotten: str) -> None:
        """As if an earlier release had built it, with another built-in profile."""
        manifest = self.manifest()
        manifest["import"]["rules"]["version"] -= 1
        manifest["settings"]["profile"] = "another"
        for key in forgotten:
            del manifest["import"]["rules"][key]
        (self.current / "manifest.json").write_text(json.dumps(manifest))

    def test_they_alone_import_the_map_again(self):
        self.publish("", GOOD)
        manifest = self.manifest()
        manifest["import"]["rules"]["version"] -= 1
        (self.current / "manifest.json").write_text(json.dumps(manifest))
        self.assertRegex(self.night(GOOD), "^skipped: the import rules changed, but the files are those of")
        self.assertIn("ways: kept", self.last.stderr)
        self.assertEqual(self.night(GOOD), "skipped: nothing changed")

    def test_an_edit_of_the_profile_is_judged_on_the_same_night(self):
        self.write_profile("")
        self.publish(PROBE + ", profiles: [./car.yaml]", GOOD)
        self.age_the_rules()
        self.write_profile("top_speed: 5\n")
        for text in (GOOD, HARMLESS):
            self.assertRegex(self.night(text), HELD_BY_PROBE)
        self.write_profile("ferry_speed: 7\n")
        self.assertEqual(self.night(HARMLESS), "built")

    def test_a_comment_is_no_edit(self):
        self.write_profile("ferry_speed: 7\ntop_speed: 90\n")
        self.publish("profiles: [./car.yaml]", GOOD)
        self.age_the_rules()
        self.write_profile("# Ours.\ntop_speed:   90\nferry_speed: 7\n")
        self.assertRegex(self.night(GOOD), SAME_FILES)
        self.assertIn("judge only what changed in the map", self.last.stderr)

    def test_a_released_manifest_trips_no_gate(self):
        self.write_profile("")
        self.publish(PROBE + ", profiles: [./car.yaml]", GOOD)
        self.age_the_rules("own_settings")
        self.write_profile("top_speed: 5\n")
        self.assertEqual(self.night(GOOD), "built")


class FutureDate(GateTest):
    def dated(self, day: str) -> str:
        return GOOD.replace("n1 ", f"n1 t{day}T00:00:00Z ", 1)

    def test_it_is_warned_of_and_makes_no_later_map_older(self):
        self.publish("", self.dated("2024-05-01"), self.dated("2091-01-01"))
        self.assertIn("2091-01-01T00:00:00Z, which lies in the future", self.last.stderr)
        self.assertRegex(self.night(self.dated("2024-04-01")), "^held_back: .* older than .* 2024-05-01")
        self.assertRegex(self.night(self.dated("2024-05-02")), SAME_FILES)

    def test_it_stays_wrong_once_the_day_has_come(self):
        self.publish("", self.dated("2024-06-01"))
        file = self.current / "manifest.json"
        file.write_text(json.dumps({**self.manifest(), "created": "2024-05-01T00:00:00Z"}))
        self.assertRegex(self.night(self.dated("2024-05-02")), SAME_FILES)


if __name__ == "__main__":
    # Hundreds of nights would mostly wait for the disk.
    if os.access("/dev/shm", os.W_OK):
        tempfile.tempdir = "/dev/shm"
    script_test.main()
