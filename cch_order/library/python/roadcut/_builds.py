"""Opens what `roadcut build` has published. docs/operating.md and docs/import.md describe the files."""
import hashlib
import json
import mmap
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

FORMAT_VERSION = 1

# The element type of each vector. Every build has the first table's.
VECTORS = {
    "first_out": "<u4", "head": "<u4", "travel_time": "<u4", "geo_distance": "<u4", "latitude": "<f4",
    "longitude": "<f4", "osm_node_id": "<i8", "osm_way_id": "<i8", "forbidden_turn_from_arc": "<u4",
    "forbidden_turn_to_arc": "<u4", "cch_perm": "<u4",
}
OPTIONAL_VECTORS = {
    "cch_rank": "<u4", "cch_exp_perm": "<u4", "first_shape_point": "<u4", "shape_latitude": "<f4",
    "shape_longitude": "<f4", "route_weight": "<u4", "arc_flags": "<u2", "road_class": "u1", "arrival_node": "<u4",
    "plain_node": "<u4", "plain_arc": "<u4", "plain_forbidden_turn_from_arc": "<u4",
    "plain_forbidden_turn_to_arc": "<u4",
}


class BuildError(ValueError):
    """A folder is no published build, is damaged, or has a format that is newer than this package."""


@dataclass(frozen=True, eq=False)
class Build:
    """One published build. The arrays are read-only, and stay valid when the build is replaced or pruned.

    Attributes:
        folder: The build's own folder, with no link in its path.
        manifest: The content of its manifest.json.
        arrays: Every vector by the name of its file. Those that all builds have are attributes too.
    """

    folder: Path
    manifest: dict[str, Any] = field(repr=False)
    arrays: dict[str, NDArray[Any]] = field(repr=False)
    first_out: NDArray[np.uint32] = field(repr=False)
    head: NDArray[np.uint32] = field(repr=False)
    travel_time: NDArray[np.uint32] = field(repr=False)
    geo_distance: NDArray[np.uint32] = field(repr=False)
    latitude: NDArray[np.float32] = field(repr=False)
    longitude: NDArray[np.float32] = field(repr=False)
    osm_node_id: NDArray[np.int64] = field(repr=False)
    osm_way_id: NDArray[np.int64] = field(repr=False)
    forbidden_turn_from_arc: NDArray[np.uint32] = field(repr=False)
    forbidden_turn_to_arc: NDArray[np.uint32] = field(repr=False)
    cch_perm: NDArray[np.uint32] = field(repr=False)

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self.first_out) - 1

    @cached_property
    def tail(self) -> NDArray[np.uint32]:
        """The node at which each arc begins."""
        tail = np.repeat(np.arange(self.node_count, dtype=np.uint32), np.diff(self.first_out))
        tail.flags.writeable = False
        return tail

    @cached_property
    def arrival_node(self) -> NDArray[np.uint32]:
        """For each node at which a trip may start, where a trip to it ends. Without split junctions, at itself."""
        if "arrival_node" in self.arrays:
            return self.arrays["arrival_node"]
        nodes = np.arange(self.node_count, dtype=np.uint32)
        nodes.flags.writeable = False
        return nodes

    @property
    def route_weight(self) -> NDArray[np.uint32]:
        """What a route should minimize. In a build from before version 0.3, that is the travel time."""
        return self.arrays.get("route_weight", self.travel_time)

    @property
    def arc_flags(self) -> NDArray[np.uint16] | None:
        """The manifest's `arc_flags` names the bits. None in a build from before version 0.3."""
        return self.arrays.get("arc_flags")

    @property
    def road_class(self) -> NDArray[np.uint8] | None:
        """The manifest's `road_classes` names the values. None in a build from before version 0.3."""
        return self.arrays.get("road_class")


def _damaged(file: Path, cause: str) -> BuildError:
    return BuildError(f"{file} is damaged: {cause}. Build the region again, or roll it back")


def _read_manifest(file: Path) -> dict[str, Any]:
    if not file.is_file():
        raise BuildError(f"{file.parent} is no published build, since it has no {file.name}. "
                         "Name a folder such as out/REGION/PROFILE/current")
    try:
        manifest: dict[str, Any] = json.loads(file.read_bytes())
        is_newer = manifest["format_version"] > FORMAT_VERSION
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise _damaged(file, "it is no JSON object with a format_version") from error
    if is_newer:
        raise BuildError(f"{file} has format version {manifest['format_version']}, but this package reads only "
                         f"version {FORMAT_VERSION}. Install a newer roadcut")
    if "held_back" in manifest:
        raise BuildError(f"{file.parent} is no published build, since a gate held it back. "
                         "Name a folder such as out/REGION/PROFILE/current")
    if not isinstance(manifest.get("files"), dict) or not VECTORS.keys() <= manifest["files"].keys():
        raise _damaged(file, "it does not list the files of a graph and its order")
    return manifest


def _map_vector(file: Path, dtype: str, listed: Any, checksums: bool) -> NDArray[Any]:
    if not file.is_file():
        raise _damaged(file.parent, f"it lacks {file.name}")
    size = file.stat().st_size
    if not isinstance(listed, dict) or size != listed.get("bytes"):
        raise _damaged(file, "its size is not the one in the manifest")
    with open(file, "rb") as stream:
        # An empty file cannot be mapped.
        content: mmap.mmap | bytes = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) if size > 0 else b""
    if checksums and hashlib.sha256(content).hexdigest() != listed.get("sha256"):
        raise _damaged(file, "its checksum is not the one in the manifest")
    return np.frombuffer(content, dtype)


def open_build(path: str | os.PathLike[str], *, checksums: bool = True) -> Build:
    """Maps the vectors of a published build into memory, and reads its manifest.

    The link `current` is resolved once, so all arrays are of one build even while the next is being published.

    Args:
        path: A folder such as out/malta/car/current, the folder above it, or one numbered build.
        checksums: With False, only the files' sizes are compared with the manifest, and nothing is read before its use.

    Raises:
        FileNotFoundError: There is no such path.
        BuildError: It is no build, or a damaged one, or one of a later format.
    """
    named = Path(path)
    folder = (named / "current" if os.path.lexists(named / "current") else named).resolve(strict=True)
    manifest = _read_manifest(folder / "manifest.json")
    arrays = {name: _map_vector(folder / name, dtype, manifest["files"][name], checksums)
              for name, dtype in (VECTORS | OPTIONAL_VECTORS).items() if name in manifest["files"]}
    return Build(folder, manifest, arrays, **{name: arrays[name] for name in VECTORS})
