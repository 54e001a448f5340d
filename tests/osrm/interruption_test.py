"""A kill or a full disk, at any change that `roadcut contract` makes to the disk, is mended by the next call."""
import re
import signal
import subprocess
from collections import Counter

import script_test
from archives import Archive, part
from contract_case import ContractTest
from towns import FOOT, random_town
from traffic import Traffic, random_traffic, updated

# Processors differ in which of the calls they have.
CHANGES = "write,fsync,?rename,?renameat,?renameat2,?unlink,?unlinkat"
TRACED_CALL = re.compile(r"^(\w+)\(([^,\n]*).*\) += (-?\d+)", re.MULTILINE)  # Its name, first argument and result.
SERVED = ("hsgr", "datasource_names", "geometry", "turn_weight_penalties", "turn_duration_penalties")
KILL, FULL_DISK = "signal=KILL", "error=ENOSPC"


class Interruption(ContractTest):
    def setUp(self) -> None:
        super().setUp()
        self.town = self.extract(random_town(1, side=2, profile=FOOT))
        self.trace = self.folder / "trace"

    def served(self) -> dict[str, dict[str, bytes]] | None:
        """None without a hierarchy, since no server starts then."""
        if not part(self.base, "hsgr").exists():
            return None
        return {suffix: Archive.read(part(self.base, suffix)).entries for suffix in SERVED}

    def run_traced(self, traffic: Traffic, *injection: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["strace", "-yo", self.trace, f"--trace={CHANGES}", *injection, script_test.program(),
                               "contract", self.base, "--threads=1", "--verbosity=ERROR", *traffic.write(self.folder)],
                              capture_output=True, text=True)

    def changes(self, traffic: Traffic) -> list[tuple[str, int]]:
        """Each call that succeeds in a whole run, and which of its name it is. Of a file's writes, the last."""
        self.assertEqual(self.run_traced(traffic).returncode, 0)
        counts: Counter[str] = Counter()
        changes = {}
        for call, subject, result in TRACED_CALL.findall(self.trace.read_text()):
            counts[call] += 1
            if result != "-1":
                changes[call, subject if call == "write" else counts[call]] = call, counts[call]
        return list(changes.values())

    def assert_is_mended(self, fault: str, interrupted: Traffic, following: Traffic) -> None:
        files, old = self.files(), self.served()
        changes, new = self.changes(interrupted), self.served()
        self.assert_serves(updated(self.town, interrupted))
        self.contract(traffic=following)
        self.assert_serves(updated(self.town, following))
        mended, names = self.served(), self.files().keys()

        if fault == KILL:  # A kill at fsync leaves what one at the next call does.
            changes = [(call, nth) for call, nth in changes if call != "fsync"]
        self.assertGreater(len(changes), 10)
        for call, nth in changes:
            with self.subTest(call=call, nth=nth):
                self.start_afresh(files)
                result = self.run_traced(interrupted, f"--inject={call}:{fault}:when={nth}")
                if fault == KILL:
                    self.assertEqual(result.returncode, -signal.SIGKILL)
                elif result.returncode == 0:
                    self.assertIn("INJECTED", self.trace.read_text())
                    self.assertTrue(self.served() == new, "a failure has passed in silence")
                else:
                    self.assertEqual(result.returncode, 1)
                    self.assertIn("No space left on device", result.stderr)
                allowed = [old] if call == "write" else [old, new, None]
                self.assertTrue(self.served() in allowed, "a mixture is served")
                self.contract(traffic=following)
                self.assertTrue(self.served() == mended)
                self.assertLessEqual(self.files().keys(), names)

    def test_a_kill_in_the_first_call(self) -> None:
        traffic = random_traffic(self.town, seed=1)
        self.assert_is_mended(KILL, traffic, following=traffic)

    def test_a_full_disk_in_the_first_update_loses_none_of_the_extractions_values(self) -> None:
        self.contract()
        self.assert_is_mended(FULL_DISK, random_traffic(self.town, seed=1), following=Traffic())

    def test_a_kill_while_one_update_replaces_another(self) -> None:
        self.contract(traffic=random_traffic(self.town, seed=1))
        speeds_alone = Traffic(random_traffic(self.town, seed=2).speed_files)
        self.assert_is_mended(KILL, speeds_alone, following=Traffic())


if __name__ == "__main__":
    script_test.skip_without("strace", "strace")
    if subprocess.run(["strace", "true"], capture_output=True).returncode != 0:
        script_test.skip("install strace and let it trace")
    script_test.main()
