"""What the tests of whole nights share: a server with a town, and a configuration that fetches it."""
import hashlib
import json
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import script_test
from map_server import MapServer
from town import Town, sequence_path

EXTRACT = "/town-latest.osm.pbf"
MD5 = EXTRACT + ".md5"
STATE = "/updates/state.txt"
VECTORS = ["first_out", "head", "travel_time", "geo_distance", "latitude", "longitude", "forbidden_turn_from_arc",
           "forbidden_turn_to_arc"]
PATIENCE_SECONDS = 120


def state_path(number: int) -> str:
    return f"/updates/{sequence_path(number)}.state.txt"


def change_path(number: int) -> str:
    return f"/updates/{sequence_path(number)}.osc.gz"


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class NightTest(script_test.FolderTest):
    def setUp(self) -> None:
        super().setUp()
        # A proxy of the caller's must not get the requests for our servers.
        self.environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        self.server = self.enterContext(MapServer())
        self.url = self.server.address + EXTRACT
        self.town = Town()
        self.configure()

    def configure(self, regions: dict[str, Any] | None = None, **town_keys: Any) -> None:
        defaults = {"preset": "fast", "download": {"wait_seconds": 0.001, "retries": 2}}
        source = {} if "extract" in town_keys else {"url": self.url}
        config = {"defaults": defaults, "regions": regions or {"town": source | town_keys}}
        (self.folder / "regions.yaml").write_text(json.dumps(config))

    def offer(self, extract: bytes, with_md5: bool = True) -> None:
        self.server.files[EXTRACT] = extract
        if with_md5:
            self.server.files[MD5] = f"{hashlib.md5(extract).hexdigest()}  {EXTRACT[1:]}\n".encode()

    def offer_with_changes(self) -> None:
        self.offer(self.town.extract(self.server.address + "/updates"))
        self.offer_state()

    def offer_state(self) -> None:
        self.server.files[STATE] = self.town.state()
        self.server.files[state_path(self.town.number)] = self.town.state()

    def pass_night(self, closed_street: int | None = None, note: str = "") -> None:
        change = self.town.pass_night(closed_street, note)
        self.server.files[change_path(self.town.number)] = change
        self.offer_state()

    def start_build(self, *flags: str) -> "subprocess.Popen[str]":
        with open(self.folder / "log", "a") as log:
            process = subprocess.Popen([script_test.program(), "build", "regions.yaml", "--json", *flags], text=True,
                                       cwd=self.folder, env=self.environment, stdout=subprocess.PIPE, stderr=log)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def build(self, *flags: str) -> str:
        """Returns "status: reason" of the first region. The server then knows only this run's requests."""
        self.server.requests.clear()
        (self.folder / "log").write_text("")
        process = self.start_build(*flags)
        printed = process.communicate(timeout=PATIENCE_SECONDS)[0]
        self.log = (self.folder / "log").read_text()
        self.assertTrue(printed, self.log)
        self.rows = json.loads(printed)["regions"]
        failed = any(row["status"] in ["failed", "held_back"] for row in self.rows)
        self.assertEqual(process.returncode, int(failed), self.log)
        return f"{self.rows[0]['status']}: {self.rows[0]['reason']}"

    def manifest(self) -> Any:
        return json.loads((self.folder / "out/town/car/current/manifest.json").read_text())

    def stored(self, pattern: str) -> list[Path]:
        return sorted((self.folder / "out/.downloads").glob(f"*/{pattern}"))

    def alter_stored_map(self, **keys: Any) -> None:
        [record] = self.stored("map.json")
        listed = json.loads(record.read_text())
        listed["map"] |= keys
        listed["sha256"] = hashlib.sha256((json.dumps(listed["map"], indent=2) + "\n").encode()).hexdigest()
        record.write_text(json.dumps(listed))

    def assert_graph_of(self, extract: str | Path, region: str = "town", profile: str = "car") -> None:
        self.roadcut("import", extract, "-o", "expected", "--profile", profile)
        for vector in VECTORS:
            published = (self.folder / "out" / region / profile / "current" / vector).read_bytes()
            self.assertTrue(published == (self.folder / "expected" / vector).read_bytes(), vector)

    def assert_builds_todays_town(self, *flags: str) -> None:
        self.assertRegex(self.build(*flags), "^built", self.log)
        self.assert_graph_is_todays()

    def assert_graph_is_todays(self) -> None:
        (self.folder / "today.osm.pbf").write_bytes(self.town.extract())
        self.assert_graph_of("today.osm.pbf")
