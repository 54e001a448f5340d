"""The Snakemake command of docs/operating.md under a real Slurm. Needs root. Usage: slurm_test.py ROADCUT"""
import os
import re
import subprocess

import script_test
from slurm_node import PATIENCE_SECONDS, SlurmNode, wait_until

WORKFLOW = script_test.ROOT / "configs/snakemake"
# on_publish keeps a region's job busy, and tells the test its id.
REGIONS = """\
defaults: {extract: map.osm.pbf, preset: fast}
x-stuck: &stuck
  on_publish: [sh, -c, 'echo $SLURM_JOB_ID > id.$$ && mv id.$$ $ROADCUT_REGION.job && exec sleep 600']
regions:
  fine: {}
  broken: {extract: absent.osm.pbf}
  cancelled: *stuck
  late: *stuck
"""


def documented_command() -> str:
    blocks = (script_test.ROOT / "docs/operating.md").read_text().split("\n\n")
    [command] = [block for block in blocks if block.startswith("    snakemake") and "--cluster-status" in block]
    return command.replace("/usr/share/roadcut/snakemake", str(WORKFLOW))


class Slurm(script_test.FolderTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "slurm").mkdir()
        self.slurm = self.enterContext(SlurmNode(self.folder / "slurm"))
        self.slurm.environment["PATH"] = f"{script_test.program().parent}:{os.environ['PATH']}"
        self.roadcut("generate", "-o", "map.osm.pbf", "--size", "500")

    def start_night(self, regions: str, command: str) -> "subprocess.Popen[bytes]":
        (self.folder / "regions.yaml").write_text(regions)
        with open(self.folder / "night.log", "w") as log:
            night = subprocess.Popen(["sh", "-c", f"exec {command}"], cwd=self.folder, env=self.slurm.environment,
                                     stdout=log, stderr=log)
        self.addCleanup(night.wait)
        self.addCleanup(night.kill)
        return night

    def log(self) -> str:
        return (self.folder / "night.log").read_text()

    def failed_regions(self) -> set[str]:
        return set(re.findall(r"Error in rule build:\n.*\n +output: \S+/(\w+)\n", self.log()))

    def job_of(self, region: str) -> str:
        file = self.folder / f"{region}.job"
        wait_until(f"the job of '{region}' runs", file.exists)
        return file.read_text().strip()

    def status(self, printed: str) -> str:
        return self.slurm.run(WORKFLOW / "slurm-status.sh", printed)

    def test_a_job_that_is_cancelled_or_out_of_time_fails_its_region_and_the_night_ends(self) -> None:
        night = self.start_night(REGIONS, documented_command())
        cancelled, late = self.job_of("cancelled"), self.job_of("late")
        self.assertEqual(self.status(f"Submitted batch job {cancelled}"), "running")
        self.slurm.run("scancel", cancelled)
        self.slurm.run("scontrol", "update", f"JobId={late}", "EndTime=now+2")

        self.assertEqual(night.wait(PATIENCE_SECONDS), 1, self.log())
        self.assertEqual(self.failed_regions(), {"broken", "cancelled", "late"}, self.log())
        self.assertIn(f"Slurm job {cancelled} ended as CANCELLED", self.log())
        self.assertIn(f"Slurm job {late} ended as TIMEOUT", self.log())
        self.roadcut("check", "regions.yaml", "--region", "fine")

        # Nothing of the ended jobs is in the way of the next night.
        night = self.start_night("regions: {cancelled: {extract: map.osm.pbf}}", documented_command())
        self.assertEqual(night.wait(PATIENCE_SECONDS), 0, self.log())

    def test_a_job_that_slurm_has_forgotten_fails_without_its_output(self) -> None:
        command = re.sub(r"'sbatch [^']*'", "'echo 4711; true'", documented_command())
        night = self.start_night("regions: {lost: {extract: map.osm.pbf}}", command)
        self.assertEqual(night.wait(PATIENCE_SECONDS), 1, self.log())
        self.assertIn("Missing files", self.log())

    def test_a_waiting_job_runs_until_it_is_cancelled_or_the_controller_is_gone(self) -> None:
        first, second = (self.slurm.run("sbatch", "--parsable", "--hold", "--wrap=true") for _ in range(2))
        self.slurm.run("scancel", first)
        self.assertEqual([self.status(first), self.status(second)], ["failed", "running"])
        self.slurm.stop()
        self.slurm.environment["ROADCUT_SLURM_PATIENCE"] = "0"
        self.assertEqual(self.status(second), "failed")


if __name__ == "__main__":
    script_test.main()
