"""Stores a download with its changes in the present folder, and beside it what the server has one night later.

Part of record_release.sh. Usage: record_download.py ROADCUT
"""
import os
import subprocess
import sys
from pathlib import Path

from map_server import MapServer
from town import Town, sequence_path


def write(name: str, content: bytes) -> None:
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content)


def main() -> None:
    town = Town()
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    with MapServer() as server:
        def offer_state() -> None:
            for name in ("state.txt", f"{sequence_path(town.number)}.state.txt"):
                server.files[f"/updates/{name}"] = town.state()

        server.files["/town.osm.pbf"] = town.extract(server.address + "/updates")
        offer_state()
        write("regions.yaml", f"regions:\n  town:\n    url: {server.address}/town.osm.pbf\n"
                              "    profiles: [copied-car.yaml]\n    warm_start: true\n".encode())
        for closed_street in (1, 30, 60):
            subprocess.run([sys.argv[1], "build", "regions.yaml", "--quiet"], env=environment, check=True)
            change = town.pass_night(closed_street)
            server.files[f"/updates/{sequence_path(town.number)}.osc.gz"] = change
            offer_state()

    for path, content in server.files.items():
        write(f"server{path}", content)
    write("next-night.osm.pbf", town.extract())


if __name__ == "__main__":
    main()
