"""The night after an upgrade goes on from the download and the roads that release e3438a5 stored."""
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import script_test

sys.path.append(str(script_test.ROOT / "tests/nights"))
from map_server import MapServer  # noqa: E402

ARCHIVE = Path(__file__).with_name("e3438a5.tar.xz")
CURRENT = "out/town/copied-car/current"


class StoredDownload(script_test.FolderTest):
    def setUp(self) -> None:
        super().setUp()
        with tarfile.open(ARCHIVE) as archive:
            archive.extractall(self.folder)
        self.folder /= "download"
        self.roads = self.folder / "out/town/.roads/roads"
        self.server = self.enterContext(MapServer())
        served = self.folder / "server"
        self.server.files = {f"/{file.relative_to(served)}": file.read_bytes()
                             for file in served.rglob("*") if file.is_file()}

    def build(self, *flags: str) -> str:
        """Returns the warnings. The stored files hold the recording's port, which may not be free now. So they stay as
        they are, and our server answers for that address as its proxy."""
        environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        result = subprocess.run([script_test.program(), "build", "regions.yaml", "--quiet", *flags], cwd=self.folder,
                                env=environment | {"http_proxy": self.server.address}, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stderr

    def assert_went_on_by_one_change(self) -> None:
        maps = [path for path in self.server.paths() if not path.endswith("state.txt")]
        self.assertEqual(maps, ["/updates/000/001/001.osc.gz"])
        manifest = json.loads((self.folder / CURRENT / "manifest.json").read_text())
        self.assertEqual((manifest["map_sequence_number"], manifest["order"]["start"]), (1001, "warm"))
        self.roadcut("import", "next-night.osm.pbf", "-o", "expected", "--profile", "copied-car.yaml")
        for vector in ("first_out", "head", "travel_time", "osm_node_id", "osm_way_id"):
            self.assertEqual((self.folder / CURRENT / vector).read_bytes(),
                             (self.folder / "expected" / vector).read_bytes(), vector)
        self.roadcut("verify", CURRENT, f"{CURRENT}/cch_perm")

    def test_the_next_night_uses_all_of_it(self) -> None:
        self.roadcut("check", "regions.yaml")
        # Roads that are made again go into a new file.
        (self.folder / "released-roads").hardlink_to(self.roads)
        released = self.roads.read_bytes()
        self.assertEqual(self.build(), "")
        self.assert_went_on_by_one_change()
        self.assertTrue(self.roads.samefile(self.folder / "released-roads"))
        self.assertTrue(self.roads.read_bytes().startswith(released))

    def test_roads_that_cannot_serve_are_made_again_from_the_download(self) -> None:
        self.roads.write_bytes(bytes(self.roads.stat().st_size))
        self.assertRegex(self.build(), "roads.*damaged")
        self.assert_went_on_by_one_change()

    def test_the_stored_changes_are_enough_to_build_offline(self) -> None:
        for file in self.roads.parent.iterdir():
            file.unlink()
        released = (self.folder / CURRENT).resolve()
        self.assertEqual(self.build("--offline", "--force"), "")
        self.assertEqual(self.server.requests, [])
        self.assertNotEqual((self.folder / CURRENT).resolve(), released)
        self.assertEqual((self.folder / CURRENT / "osm_way_id").read_bytes(), (released / "osm_way_id").read_bytes())


if __name__ == "__main__":
    script_test.main()
