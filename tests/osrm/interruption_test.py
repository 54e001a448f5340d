"""A kill or a full disk, at any change that `roadcut contract` makes to the disk, is mended by the next call."""
import itertools
import signal
import subprocess
from collections.abc import Iterator

import script_test
from archives import part
from contract_case import ContractTest
from towns import FOOT, random_town
from traffic import Traffic, random_traffic, updated

# Processors differ in which of the calls they have.
CHANGES = ("write", "fsync", "?rename,?renameat,?renameat2", "?unlink,?unlinkat")
SERVED = ("hsgr", "datasource_names", "geometry", "turn_weight_penalties", "turn_duration_penalties")
KILL, FULL_DISK = "signal=KILL", "error=ENOSPC"


class Interruption(ContractTest):
    def setUp(self) -> None:
        super().setUp()
        self.town = self.extract(random_town(1, side=2, profile=FOOT))

    def served_bytes(self) -> list[bytes | None]:
        files = self.files()
        return [files.get(part(self.base, suffix).name) for suffix in SERVED]

    def interrupted_runs(self, fault: str, traffic: Traffic) -> Iterator[subprocess.CompletedProcess[str]]:
        """Has strace do `fault` at each call in turn, and starts each run from the files as they are now."""
        before, trace = self.files(), self.folder / "trace"
        for calls in CHANGES:
            for nth in itertools.count(1):
                self.start_afresh(before)
                result = subprocess.run(["strace", "-o", trace, f"--trace={calls}",
                                         f"--inject={calls}:{fault}:when={nth}", script_test.program(), "contract",
                                         self.base, "--threads=1", "--verbosity=ERROR", *traffic.write(self.folder)],
                                        capture_output=True, text=True)
                if result.returncode != -signal.SIGKILL and "INJECTED" not in trace.read_text():
                    self.assertEqual(result.returncode, 0, result.stderr)
                    break
                yield result

    def assert_is_mended(self, fault: str, interrupted: Traffic, following: Traffic) -> None:
        before = self.files()
        whole_sets = [self.served_bytes()]
        for traffic in (interrupted, following):
            self.contract(traffic=traffic)
            self.assert_serves(updated(self.town, traffic))
            whole_sets.append(self.served_bytes())
        names = self.files().keys()
        self.start_afresh(before)

        runs = 0
        for result in self.interrupted_runs(fault, interrupted):
            runs += 1
            where = (self.folder / "trace").read_text()
            if fault == FULL_DISK and result.returncode != 0:
                self.assertEqual(result.returncode, 1, where)
                self.assertIn("No space left on device", result.stderr, where)
            elif fault == FULL_DISK:
                self.assertTrue(self.served_bytes() == whole_sets[1], where)
            # Without a hierarchy, no server starts.
            self.assertTrue(self.served_bytes() in whole_sets[:2] or not part(self.base, "hsgr").exists(), where)
            self.contract(traffic=following)
            self.assertTrue(self.served_bytes() == whole_sets[2], where)
            self.assertLessEqual(self.files().keys(), names, where)
        self.assertGreater(runs, 10)

    def test_a_kill_in_the_first_call(self) -> None:
        traffic = random_traffic(self.town, seed=1)
        self.assert_is_mended(KILL, traffic, traffic)

    def test_a_full_disk_in_the_first_update_loses_none_of_the_extractions_values(self) -> None:
        self.contract()
        self.assert_is_mended(FULL_DISK, random_traffic(self.town, seed=1), following=Traffic())

    def test_a_kill_in_a_later_update_loses_none_of_the_extractions_values(self) -> None:
        self.contract(traffic=random_traffic(self.town, seed=1))
        self.assert_is_mended(KILL, random_traffic(self.town, seed=2), following=Traffic())

    def test_a_full_disk_while_the_traffic_is_taken_away(self) -> None:
        self.contract(traffic=random_traffic(self.town, seed=1))
        self.assert_is_mended(FULL_DISK, Traffic(), Traffic())


if __name__ == "__main__":
    script_test.skip_without("strace", "strace")
    if subprocess.run(["strace", "true"], capture_output=True).returncode != 0:
        script_test.skip("install strace and let it trace")
    script_test.main()
