"""Thirty real nights of Monaco from a server, against osmium-tool. Usage: real_nights_test.py ROADCUT"""
import subprocess
from pathlib import Path

import script_test
from night_test import STATE, NightTest, change_path, state_path

PROFILES = ["car", "foot"]


class Monaco(NightTest):
    def osmium(self, *arguments: str | Path) -> None:
        subprocess.run(["osmium", *arguments, "--overwrite"], cwd=self.folder, check=True)

    def test_every_night_gives_the_graph_of_that_days_extract(self) -> None:
        monaco = script_test.shared_data("nights/monaco")
        for file in (monaco / "updates").rglob("*.*"):
            self.server.files[f"/{file.relative_to(monaco)}"] = file.read_bytes()
        header = [f"base_url={self.server.address}/updates", "sequence_number!", "timestamp!"]
        self.osmium("cat", monaco / "monaco.osm.pbf", "-o", "3047.pbf",
                    *[f"--output-header=osmosis_replication_{field}" for field in header])
        self.offer((self.folder / "3047.pbf").read_bytes())
        self.configure(profiles=PROFILES, warm_start=True)

        day = "3047.pbf"
        skipped = 0
        for number in range(3047, 3077):
            self.server.files[STATE] = self.server.files[state_path(number)]
            outcome = self.build()
            self.assertEqual(self.rows[0]["map_sequence_number"], number, outcome)
            if number > 3047:
                self.assertEqual(self.server.paths(), [STATE, state_path(number - 1), change_path(number)])
                self.osmium("apply-changes", day, monaco / change_path(number)[1:], "-o", f"{number}.pbf")
                day = f"{number}.pbf"
            if outcome == "skipped: nothing changed":
                skipped += 1
                continue
            for profile in PROFILES:
                self.assert_graph_of(day, profile=profile)
        # Of the 17 empty changes, the extract includes one.
        self.assertEqual(skipped, 16)


if __name__ == "__main__":
    script_test.skip_without("osmium", "osmium-tool")
    script_test.shared_data("nights/monaco")
    script_test.main()
