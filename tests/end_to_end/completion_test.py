"""Pressing Tab in a real bash or zsh, on a terminal. Usage: completion_test.py ROADCUT Bash|Zsh"""
import os
import pty
import re
import select
import shlex
import subprocess
import sys

import script_test

PATIENCE_SECONDS = 60


class Shell(script_test.FolderTest):
    """In the shell, `roadcut` is a function that shows the words which completion has made."""

    command: list[str]
    setup: str

    def setUp(self) -> None:
        super().setUp()
        (self.folder / "my regions.yaml").touch()
        (self.folder / "my results").mkdir()
        shell = self.command[0]
        (self.folder / "_roadcut").write_text(self.roadcut("completion", shell))

        self.terminal, other_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        process = subprocess.Popen(["setsid", "--ctty", *self.command], cwd=self.folder, stdin=other_end,
                                   stdout=other_end, stderr=other_end,
                                   env={"PATH": os.defpath, "TERM": "dumb", "HOME": str(self.folder)})
        os.close(other_end)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        self.completed(f"{self.setup}; roadcut() {{ printf '<%s>' \"$@\"; echo '' END$?; }}; roadcut")

    def completed(self, keys: str) -> list[str]:
        os.write(self.terminal, f"{keys}\n".encode())
        shown = b""
        while b" END0" not in shown:
            self.assertTrue(select.select([self.terminal], [], [], PATIENCE_SECONDS)[0], shown)
            shown += os.read(self.terminal, 4096)
        last_line = shown.decode().partition(" END0")[0].rpartition("\n")[2]
        return [word.rstrip("/") for word in re.findall("<(.*?)>", last_line)]

    def test_completes_commands_values_and_paths(self) -> None:
        for keys, words in [("ev\t", "evaluate"),
                            ("--v\t", "--version"),
                            ("help roll\t", "help rollback"),
                            ("completion z\t", "completion zsh"),
                            ("order g --preset l\t", "order g --preset lsflow"),
                            ("order g --preset=f\t", "order g --preset=fast"),
                            ("import m --profile bi\t", "import m --profile bike"),
                            ("import m --profile my\\ reg\t", "import m --profile 'my regions.yaml'"),
                            ("build --force my\\ reg\t", "build --force 'my regions.yaml'"),
                            ("import m -o my\t", "import m -o 'my results'"),
                            ("order g --seed my\t", "order g --seed my"),
                            ("build --pres\t", "build --pres")]:
            self.assertEqual(self.completed(f"roadcut {keys}"), shlex.split(words))

    def test_completes_every_option_of_the_help(self) -> None:
        commands = re.findall(r"(?m)^  ([a-z]+) ", self.roadcut("--help"))
        self.assertIn("build", commands)
        for command in commands:
            options = re.findall(r"(?m)^  (?:-\w,)?(--[a-z-]+)", self.roadcut(command, "--help"))
            for option in options:
                if sum(other.startswith(option[:-1]) for other in options) == 1:
                    words = self.completed(f"roadcut {command} {option[:-1]}\t")
                    self.assertEqual([word.rstrip("=") for word in words], [command, option])


class Bash(Shell):
    command = ["bash", "--norc", "--noprofile", "-i"]
    setup = "source ./_roadcut"


class Zsh(Shell):
    command = ["zsh", "--no-rcs", "-i"]
    setup = "fpath=($PWD $fpath); autoload -U compinit; compinit -u"


if __name__ == "__main__":
    script_test.skip_without(sys.argv[2].lower(), package=sys.argv[2].lower())
    script_test.main()
