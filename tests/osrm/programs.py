"""OSRM's own programs, and questions for its server. The tests and the benchmark share them."""
import contextlib
import ctypes
import http.client
import json
import random
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from extraction import StoredRoads, metres, read_nodes

LOOPBACK = "127.0.0.1"
# The server closes a connection after 512 requests, or 5 idle seconds. We do so first.
REQUESTS_A_CONNECTION = 400
IDLE_SECONDS = 2
SECONDS_TO_START = 600


def run_quietly(*command: str | Path) -> str:
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{result.stdout}")
    return result.stdout


def copy_files(base: Path, folder: Path) -> Path:
    """Returns the copy's base."""
    folder.mkdir(parents=True)
    for file in base.parent.glob(f"{base.name}.*"):
        shutil.copyfile(file, folder / file.name)
    return folder / base.name


class Server:
    def __init__(self, process: subprocess.Popen[bytes], port: int) -> None:
        self.process, self.requests, self.last_request = process, 0, 0.0
        self.connection = http.client.HTTPConnection(LOOPBACK, port)
        deadline = time.monotonic() + SECONDS_TO_START
        while self.connection.sock is None:
            try:
                self.connection.connect()
            except ConnectionRefusedError:
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{process.args!r} does not start") from None
                time.sleep(0.05)

    def get(self, request: str) -> bytes:
        self.requests += 1
        if self.requests % REQUESTS_A_CONNECTION == 0 or time.monotonic() > self.last_request + IDLE_SECONDS:
            self.connection.close()
        self.last_request = time.monotonic()
        self.connection.request("GET", request)
        # Without this, the second packet of each answer waits 40 ms for the first to be acknowledged.
        self.connection.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        return self.connection.getresponse().read()

    def ask(self, request: str) -> Any:
        return json.loads(self.get(request))

    def route(self, request: str) -> Any:
        """None if the places are not connected."""
        answer = self.ask(request)
        if answer["code"] not in ("Ok", "NoRoute"):
            raise RuntimeError(f"{request}: {answer}")
        return answer["routes"][0] if answer["code"] == "Ok" else None

    def weight(self, request: str) -> float:
        route = self.route(request)
        return round(float(route["weight"]), 2) if route else float("inf")

    def processor_seconds(self, requests: Sequence[str]) -> float:
        clock = ctypes.c_int()
        if ctypes.CDLL(None).clock_getcpuclockid(self.process.pid, ctypes.byref(clock)) != 0:
            raise RuntimeError("osrm-routed has ended")
        start = time.clock_gettime(clock.value)
        for request in requests:
            self.get(request)
        return time.clock_gettime(clock.value) - start


class Osrm(NamedTuple):
    programs: Path
    profiles: Path

    def extract(self, map_file: Path, profile: str, folder: Path) -> Path:
        """Returns the base."""
        folder.mkdir(parents=True)
        link = folder / f"map.osm{map_file.suffix.removeprefix('.osm')}"
        link.symlink_to(map_file.resolve())
        run_quietly(self.programs / "osrm-extract", "--profile", self.profiles / f"{profile}.lua", link)
        return folder / "map.osrm"

    @contextlib.contextmanager
    def serve(self, *source: str | Path) -> Iterator[Server]:
        """`source` is a base, or the flags for shared memory."""
        with socket.create_server((LOOPBACK, 0)) as free:
            port = free.getsockname()[1]
        with subprocess.Popen([self.programs / "osrm-routed", *source, f"--ip={LOOPBACK}", f"--port={port}",
                               "--threads=1", "--max-table-size=1000", "--verbosity=ERROR"],
                              stdout=subprocess.DEVNULL) as process:
            try:
                server = Server(process, port)
                with contextlib.closing(server.connection):
                    yield server
            finally:
                process.kill()


def places_on_roads(base: Path, roads: StoredRoads, count: int, seed: int) -> list[tuple[str, str]]:
    """Pairs of places on one segment, of which the second lies ahead. None is at a junction, or on a small island."""
    chance = random.Random(seed)
    nodes = [node for node in read_nodes(base) if not node.is_in_tiny_component]
    pairs: list[tuple[str, str]] = []
    while len(pairs) < count:
        node = chance.choice(nodes)
        points = roads[node.road].points[::1 if node.is_forward else -1]
        start, end = (roads.places[point] for point in chance.choice(list(pairwise(points))))
        if metres(start, end) > 10:
            behind, ahead = (",".join(f"{(a + share * (b - a)) / 1e6:.6f}" for a, b in zip(start, end))
                             for share in (0.3, 0.7))
            pairs.append((behind, ahead))
    return pairs


def route_request(*places: str) -> str:
    return f"/route/v1/any/{';'.join(places)}?overview=false&generate_hints=false"


def table_request(places: Sequence[str], form: str = "json") -> str:
    return f"/table/v1/any/{';'.join(places)}.{form}?skip_waypoints=true"
