"""What the tests in Python share. ctest starts each with the roadcut program as its first argument."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parents[2]
SKIPPED = 77


def program() -> Path:
    return Path(sys.argv[1]).resolve()


def skip(remedy: str) -> NoReturn:
    """Ends the test. `./run test` repeats the remedy in its last lines."""
    print(f"skipped: {remedy}")
    sys.exit(SKIPPED)


def skip_without(command: str, package: str) -> None:
    if shutil.which(command) is None:
        skip(f"install the Debian package {package}")


def shared_data(relative: str) -> Path:
    """As in shared_data.h. Ends the test as skipped if the path is absent, so call it before main()."""
    path = Path(os.environ.get("ROADCUT_SHARED_DATA") or os.environ.get("ROADCUT_CONFIGURED_DATA", "")) / relative
    if not path.exists():
        skip("set ROADCUT_SHARED_DATA to a folder of real maps, as docs/architecture.md describes")
    return path.resolve()


def main() -> None:
    """Runs the tests of the calling script, or those that the further arguments name."""
    unittest.main(argv=[sys.argv[0], *sys.argv[2:]], verbosity=2)


class FolderTest(unittest.TestCase):
    """A test that runs roadcut in a new folder of its own."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="roadcut-test-"))).resolve()

    def roadcut(self, *arguments: str | Path) -> str:
        """What a run that must succeed has printed."""
        result = subprocess.run([program(), *arguments], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def roadcut_json(self, *arguments: str | Path) -> Any:
        return json.loads(self.roadcut(*arguments, "--json"))
