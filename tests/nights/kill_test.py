"""A night that fetches and folds, ended at each of its steps. Usage: kill_test.py ROADCUT"""
import itertools
import json
import shutil
import subprocess

import script_test
from night_test import EXTRACT, NightTest
from town import noise


class Fetch(NightTest):
    def test_a_kill_or_a_full_disk_at_any_step_of_a_night_loses_nothing(self) -> None:
        self.offer_with_changes()
        self.build()
        self.pass_night(closed_street=1)
        self.pass_night(2, noise(len(self.server.files[EXTRACT]) // 2))
        shutil.copytree(self.folder / "out", self.folder / "before", symlinks=True)
        for fault in ["rename,renameat,renameat2:signal=KILL", "unlink,unlinkat:signal=KILL", "fsync:error=ENOSPC"]:
            for step in itertools.count(1):
                shutil.rmtree(self.folder / "out")
                shutil.copytree(self.folder / "before", self.folder / "out", symlinks=True)
                subprocess.run(["strace", "-o", "trace", "-e", f"inject={fault}:when={step}", script_test.program(),
                                "build", "regions.yaml", "--fetch-only"], cwd=self.folder, capture_output=True,
                               env=self.environment | {"ASAN_OPTIONS": "detect_leaks=0"})
                trace = (self.folder / "trace").read_text()
                if "INJECTED" not in trace and "killed by SIGKILL" not in trace:
                    break
                self.assert_builds_todays_town()
                self.assertNotIn(EXTRACT, self.server.downloads())
                [record] = self.stored("map.json")
                listed = json.loads(record.read_text())["map"]
                names = {file["name"] for file in [listed["extract"], *listed["changes"]]}
                self.assertEqual({file.name for file in self.stored("*")} - names,
                                 {"map.json", "regions", "reading.lock", "writing.lock"}, (fault, step))
            self.assertGreater(step, 3)


if __name__ == "__main__":
    script_test.skip_without("strace", "strace")
    script_test.main()
