#!/usr/bin/python3
"""Times cch_order from Python and from C++, by turns. Usage: overhead.py BUILD_FOLDER GRAPH_FOLDER...

The build folder needs the targets roadcut_python and call_bench. Python gets arrays of int64, which it must convert.
"""
import importlib
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROUNDS = 11


def compare(build: Path, graph: Path, scratch: Path) -> None:
    roadcut = importlib.import_module("roadcut")
    first_out, head = (np.fromfile(graph / name, "<u4").astype(np.int64) for name in ("first_out", "head"))
    node_count = len(first_out) - 1
    tail = np.repeat(np.arange(node_count), np.diff(first_out))
    tail.astype("<u4").tofile(scratch / "tail")

    from_cpp, from_python = [], []
    with subprocess.Popen([build / "call_bench", str(node_count), scratch / "tail", graph / "head"], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as peer:
        assert peer.stdin and peer.stdout
        for _ in range(ROUNDS):
            print(file=peer.stdin, flush=True)
            from_cpp.append(float(peer.stdout.readline()))
            start = time.perf_counter()
            roadcut.cch_order(node_count, tail, head)
            from_python.append(time.perf_counter() - start)
    cpp, python = statistics.median(from_cpp), statistics.median(from_python)
    print(f"{graph.name}: C++ {cpp:.3f} s, Python {python:.3f} s, ratio {python / cpp:.3f}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    build_folder, *graphs = (Path(name).resolve() for name in sys.argv[1:])
    sys.path.insert(0, str(build_folder / "python"))
    with tempfile.TemporaryDirectory() as folder:
        for each in graphs:
            compare(build_folder, each, Path(folder))
