"""`build --metrics` and the alert rules, as Prometheus's promtool sees them. Usage: metrics_test.py ROADCUT"""
import json
import re
import subprocess
from pathlib import Path

import script_test
from street_maps import NightTest, grid, place

GOOD = grid(6, 6, lambda row, column, east: "highway=residential")
BROKEN = GOOD.replace("w3 Thighway=residential", "w3 Thighway=footway")
ENDS = f"from: [{place(0, 0)}], to: [{place(0, 1)}]"
TOWN = 'region="town",profile="car"'
RULES = script_test.ROOT / "configs/systemd/roadcut-alerts.yml"


class Metrics(NightTest):
    def promtool(self, *arguments: str | Path, text: str = "") -> None:
        result = subprocess.run(["promtool", *arguments], input=text, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def samples(self) -> dict[str, float]:
        text = (self.folder / "night.prom").read_text()
        self.promtool("check", "metrics", text=text)
        lines = [line.rpartition(" ") for line in text.splitlines() if not line.startswith("#")]
        samples = {series: float(value) for series, _, value in lines}
        self.assertEqual(len(samples), len(lines), "a series is there twice")
        self.assertTrue(all(series.startswith("roadcut_") for series in samples))
        return samples

    def measured_night(self, text: str) -> dict[str, float]:
        self.night(text, "--metrics", "night.prom")
        return self.samples()

    def test_the_rules_fire_when_they_should(self) -> None:
        self.promtool("test", "rules", Path(__file__).with_name("alert_rules_test.yml"))

    def test_they_say_what_the_json_says_and_all_that_the_rules_ask(self) -> None:
        self.configure(f"gates: {{probes: [{{name: quay, {ENDS}}}]}}")
        self.assertEqual(self.measured_night(GOOD)[f"roadcut_ok{{{TOWN}}}"], 1)
        samples = self.measured_night(BROKEN)
        [probe] = json.loads(self.last.stdout)["regions"][0]["probes"]
        quay = f'{TOWN},gate="probe",probe="quay"'
        expected = {f"roadcut_ok{{{TOWN}}}": 0, f'roadcut_status{{{TOWN},status="held_back"}}': 1,
                    f'roadcut_status{{{TOWN},status="built"}}': 0, f"roadcut_current_nodes{{{TOWN}}}": 36,
                    f'roadcut_gate_shut{{{TOWN},gate="nodes"}}': 0, f"roadcut_gate_shut{{{quay}}}": 1,
                    f'roadcut_gate_figure{{{quay},unit="percent"}}': probe["figure"],
                    f'roadcut_gate_limit{{{quay},unit="percent"}}': 20,
                    f"roadcut_probe_duration_seconds{{{quay}}}": probe["after"],
                    f'roadcut_gate_likely_way_info{{{quay},way="3"}}': 1}
        self.assertEqual({series: samples.get(series) for series in expected}, expected)
        self.assertLess(set(re.findall(r"roadcut_\w+", RULES.read_text())), {name.split("{")[0] for name in samples})

    def test_any_name_of_a_probe_stays_one_label(self) -> None:
        names = ['a "b" \\ c\nd é', "twin", "twin", "twin (2)"]
        self.configure(f"gates: {{probes: [{', '.join(f'{{name: {json.dumps(name)}, {ENDS}}}' for name in names)}]}}")
        self.assertEqual(sum("probe_duration" in series for series in self.measured_night(GOOD)), len(names))

    def test_they_are_written_when_the_night_fails(self) -> None:
        self.configure("")
        self.assertEqual(self.measured_night("no map")[f'roadcut_status{{{TOWN},status="failed"}}'], 1)
        self.configure("no_such_key: 1")
        self.assertEqual(self.attempt("build", "regions.yaml", "--metrics", "night.prom").returncode, 2)
        self.assertEqual(self.samples()['roadcut_ok{region="",profile=""}'], 0)

    def test_a_wrong_place_for_them_is_refused_or_reported(self) -> None:
        self.configure("")
        self.assertEqual(self.night(GOOD, "--metrics", "town.opl/night.prom"), "built")
        self.assertEqual(self.last.returncode, 1)
        for options in (["regions.yaml"], ["out/town/car/current/x"], ["x", "--dry-run"], ["x", "--json-file", "./x"]):
            self.assertEqual(self.attempt("build", "regions.yaml", "--metrics", *options).returncode, 2, options)


if __name__ == "__main__":
    script_test.skip_without("promtool", "prometheus")
    script_test.main()
