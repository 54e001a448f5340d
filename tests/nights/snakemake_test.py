"""The Snakemake workflow with regions that have an address. Usage: snakemake_test.py ROADCUT"""
import subprocess

import script_test
from night_test import EXTRACT, MD5, STATE, NightTest


class Snakemake(NightTest):
    def test_a_region_is_fetched_first_and_then_gets_a_job_of_its_size(self) -> None:
        self.offer_with_changes()
        self.configure({"town": {"url": self.url}, "gone": {"url": self.server.address + "/absent.pbf"},
                        "unclipped": {"url": self.url, "clip": "absent.poly"}})
        (self.folder / "submit.sh").write_text('echo "$1" >> submitted\nsh "$2" >&2\necho $$\n')
        night = subprocess.run(["snakemake", "--snakefile", script_test.ROOT / "configs/snakemake/Snakefile",
                                "--keep-going", "--jobs", "2", "--cluster", "sh submit.sh {resources.mem_mb}",
                                "--config", "regions=regions.yaml", f"roadcut={script_test.program()}"],
                               cwd=self.folder, env=self.environment, capture_output=True, text=True)
        self.assertEqual(night.returncode, 1, night.stderr)
        # A job for an extract of no size would get 512 MB.
        self.assertEqual((self.folder / "submitted").read_text(), "513\n", night.stderr)
        self.assertEqual(sorted(self.server.paths()), ["/absent.pbf", EXTRACT, MD5, STATE])
        self.assertEqual(self.manifest()["map_sequence_number"], self.town.number)


if __name__ == "__main__":
    script_test.skip_without("snakemake", "snakemake")
    script_test.main()
