"""Small maps in OPL, for tests that need to know every street, and nights that build them."""
import json
import subprocess
from collections.abc import Callable
from typing import Any

import script_test

STEP = 0.001  # Degrees between two crossings: 111 m.


def place(row: float, column: float) -> str:
    return f"{row * STEP:.6f},{column * STEP:.6f}"


def grid(rows: int, columns: int, tags_of: Callable[[int, int, bool], str | None]) -> str:
    """A street runs east and another north from each crossing. `tags_of(row, column, eastward)` may leave it out."""
    def node(row: int, column: int) -> int:
        return 1 + row * columns + column

    crossings = [(row, column) for row in range(rows) for column in range(columns)]
    lines = [f"n{node(row, column)} x{column * STEP:.6f} y{row * STEP:.6f}" for row, column in crossings]
    for row, column in crossings:
        for eastward, end in ((False, (row + 1, column)), (True, (row, column + 1))):
            tags = tags_of(row, column, eastward)
            if tags and end[0] < rows and end[1] < columns:
                lines.append(f"w{2 * node(row, column) + eastward} T{tags} Nn{node(row, column)},n{node(*end)}")
    return "\n".join(lines) + "\n"


class CommandTest(script_test.FolderTest):
    def attempt(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([script_test.program(), *arguments], cwd=self.folder, capture_output=True, text=True)


class NightTest(CommandTest):
    def configure(self, keys: str) -> None:
        (self.folder / "regions.yaml").write_text(f"regions:\n  town: {{extract: town.opl, {keys}}}\n")

    def night(self, text: str, *options: str) -> str:
        """The status and the reason of each profile."""
        (self.folder / "town.opl").write_text(text)
        self.last = self.attempt("build", "regions.yaml", "--json", *options)
        rows = json.loads(self.last.stdout)["regions"]
        return "; ".join(row["status"] + ("" if row["status"] == "built" else f": {row['reason']}") for row in rows)

    def manifest(self, profile: str = "car") -> Any:
        return json.loads((self.folder / f"out/town/{profile}/current/manifest.json").read_text())
