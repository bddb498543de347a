"""An editor in tmux, with a home folder of its own, set up with the lines that docs/editors.md prints."""
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ESOKIT = Path(os.environ.get("ESOKIT", ROOT / "build" / "esokit")).resolve()
# Only a guard against hanging: no test asserts a speed.
PATIENCE = int(os.environ.get("PATIENCE", 120))


def printed(language: str) -> str:
    """The page's first block of code in this language."""
    block = re.search(rf"```{language}\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.DOTALL)
    assert block is not None, f"docs/editors.md has no lines of {language}"
    return block[1]


def client(package: str, program: str) -> Path:
    path = ROOT / "build-clients" / package / "bin" / program
    assert path.exists(), f"{path} is missing: ./dev test-clients installs it"
    return path


class TerminalTest(unittest.TestCase):
    def setUp(self) -> None:
        self.assertTrue(ESOKIT.exists(), f"{ESOKIT} is missing")
        self.home = Path(tempfile.mkdtemp()).resolve()
        # An editor may still be writing its history.
        self.addCleanup(shutil.rmtree, self.home, ignore_errors=True)
        self.folder = self.home / "work"
        self.folder.mkdir()
        (self.home / "esokit").symlink_to(ROOT)
        (self.home / "bin").mkdir()
        (self.home / "bin/esokit").symlink_to(ESOKIT)
        self.sessions = 0

    def write(self, name: str | Path, text: str) -> None:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def tmux(self, *words: str | Path) -> str:
        env = {"HOME": str(self.home), "PATH": f"{self.home}/bin:{os.environ['PATH']}", "LANG": "C.UTF-8"}
        return subprocess.run(["tmux", "-u", "-f", os.devnull, "-S", self.home / f"tmux-{self.sessions}", *words],
                              env=env, cwd=self.folder, check=True, stdout=subprocess.PIPE, encoding="utf-8",
                              timeout=PATIENCE).stdout

    def launch(self, *command: str | Path) -> None:
        """Closes the editor before it."""
        if self.sessions:
            self.tmux("kill-server")
        else:
            self.addCleanup(self.tmux, "kill-server")
        self.sessions += 1
        self.tmux("new-session", "-d", "-x", "160", "-y", "30", *command)

    def press(self, *keys: str) -> None:
        self.tmux("send-keys", *keys)

    def type(self, text: str) -> None:
        self.tmux("send-keys", "-l", "--", text.replace("\n", "\r"))

    def screen(self) -> str:
        return self.tmux("capture-pane", "-p")

    def wait_until(self, holds: Callable[[], object], complaint: Callable[[], str]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not holds():
            if time.monotonic() > deadline:
                self.fail(f"{complaint()}. The screen:\n{self.screen()}")
            time.sleep(0.1)

    def see(self, pattern: str) -> None:
        self.wait_until(lambda: re.search(pattern, self.screen(), re.MULTILINE), lambda: f"{pattern!r} is not shown")

    def await_file(self, name: str, text: str) -> None:
        path = self.folder / name
        self.wait_until(lambda: path.exists() and path.read_text() == text,
                        lambda: f"{name} holds {path.read_text()!r}, not {text!r}")
