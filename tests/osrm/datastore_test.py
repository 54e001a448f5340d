"""osrm-datastore swaps each update of `roadcut contract` into a running server.

Usage: datastore_test.py ROADCUT [ITS_PROGRAMS ITS_PROFILES]
"""
import os
import subprocess
import sys
import time
from pathlib import Path

import script_test
from contract_case import ContractTest, osrm_of_test
from extraction import StoredRoads
from programs import Osrm, places_on_roads, route_request, run_quietly
from traffic import Traffic, rush_hour

# All of a machine's OSRM servers share one register in shared memory, which outlives them. The test gets its own.
WITH_OWN_SHARED_MEMORY = ["unshare", "--map-root-user", "--ipc", "--mount", "sh", "-c",
                          'mount -t tmpfs none /dev/shm && TMPDIR=/dev/shm ROADCUT_OWN_SHARED_MEMORY=1 exec "$@"', "sh"]
SECONDS_TO_SWAP = 60


class Datastore(ContractTest):
    osrm: Osrm
    monaco: Path

    def test_swaps_in_a_rush_hour_and_its_end(self) -> None:
        self.base = self.osrm.extract(self.monaco, "car", self.folder / "extracted")
        roads = StoredRoads(self.base)
        request = route_request(*(behind for behind, _ in places_on_roads(self.base, roads, count=5, seed=1)))
        self.contract()
        run_quietly(self.osrm.programs / "osrm-datastore", self.base)
        with self.osrm.serve("--shared-memory") as server:
            weights = [server.weight(request)]
            for traffic, only_metric in ((rush_hour(roads, seed=1), "true"), (Traffic(), "false")):
                self.contract(traffic=traffic)
                run_quietly(self.osrm.programs / "osrm-datastore", self.base, f"--only-metric={only_metric}")
                deadline = time.monotonic() + SECONDS_TO_SWAP
                while server.weight(request) == weights[-1] and time.monotonic() < deadline:
                    time.sleep(0.05)
                weights.append(server.weight(request))
                with self.osrm.serve(self.base) as new_server:
                    self.assertEqual(weights[-1], new_server.weight(request))
        self.assertGreater(weights[1], weights[0])
        self.assertEqual(weights[2], weights[0])


if __name__ == "__main__":
    Datastore.osrm = osrm_of_test()
    Datastore.monaco = script_test.shared_data("nights/monaco/monaco.osm.pbf")
    if not (Datastore.osrm.programs / "osrm-datastore").exists():
        script_test.skip("build osrm-datastore too")
    if "ROADCUT_OWN_SHARED_MEMORY" not in os.environ:
        if subprocess.run([*WITH_OWN_SHARED_MEMORY, "true"]).returncode != 0:
            script_test.skip("let unshare make user namespaces")
        os.execvp("unshare", [*WITH_OWN_SHARED_MEMORY, sys.executable, *sys.orig_argv[1:]])
    script_test.main()
