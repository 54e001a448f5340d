"""Albany's thirty real nights, with a bridge that a vandal deletes. Usage: vandal_test.py ROADCUT"""
import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import script_test
from street_maps import CommandTest

# Delaware Avenue's, which none of the real changes touches.
BRIDGE = 25233955
PROBE = {"name": "Delaware Avenue", "from": [42.6378, -73.7901], "to": [42.6372, -73.7911]}
VANDALISED, PATCHED, REPAIRED, UNPATCHED = "2012-07-19", "2012-07-21", "2012-07-30", "2012-08-01"


class Albany(CommandTest):
    def write_bridge(self, file: str, action: str, later_versions: int) -> None:
        found = subprocess.run(["osmium", "getid", self.extract, f"w{BRIDGE}", "-f", "osm"], capture_output=True)
        [way] = ElementTree.fromstring(found.stdout).iter("way")
        way.set("version", str(int(way.attrib["version"]) + later_versions))
        change = ElementTree.Element("osmChange", version="0.6")
        ElementTree.SubElement(change, action).append(way)
        ElementTree.ElementTree(change).write(self.folder / file)

    def night(self, day: str, change: Path) -> None:
        shutil.copy(change, self.folder / "changes")
        if day == VANDALISED:
            self.write_bridge(f"changes/{day}-vandal.osc", "delete", 1)
        if day == PATCHED:
            self.write_bridge("bridge.osc", "modify", 0)
        if day == REPAIRED:
            self.write_bridge(f"changes/{day}-repair.osc", "modify", 2)
        region = {"extract": str(self.extract), "changes": "changes", "preset": "fast", "warm_start": True,
                  "gates": {"probes": [PROBE]}} | ({"patches": "bridge.osc"} if PATCHED <= day < UNPATCHED else {})
        (self.folder / "regions.yaml").write_text(json.dumps({"regions": {"albany": region}}))
        self.last = self.attempt("build", "regions.yaml", "--json")

    def test_the_first_message_names_the_way_and_a_patch_bridges_the_time_until_its_repair(self) -> None:
        albany = script_test.shared_data("nights/albany")
        self.extract = albany / "albany.osm.pbf"
        (self.folder / "changes").mkdir()
        first_shut = set()
        for change in sorted((albany / "changes").iterdir()):
            day = change.name.split(".")[0]
            self.night(day, change)
            [entry] = json.loads(self.last.stdout)["regions"]
            [probe] = entry["probes"]
            said = f"{day}: {self.last.stderr}"
            if VANDALISED <= day < PATCHED:
                self.assertEqual((self.last.returncode, entry["status"]), (1, "held_back"), said)
                self.assertIn(f"likely cause: way {BRIDGE} ", self.last.stderr)
                self.assertEqual([way["osm_way_id"] for way in probe["ways"]], [BRIDGE])
                first_shut.add(probe["shut_since"])
                continue
            self.assertEqual((self.last.returncode, probe["verdict"]), (0, "passed"), said)
            needless = any("bridge.osc" in warning and "no longer" in warning for warning in entry["warnings"])
            self.assertEqual(needless, REPAIRED <= day < UNPATCHED, said)
        self.assertEqual(len(first_shut), 1)


if __name__ == "__main__":
    script_test.skip_without("osmium", "osmium-tool")
    script_test.shared_data("nights/albany")
    script_test.main()
