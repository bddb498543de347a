"""What the command-line tests share. Run one with `cd tests/cli && python3 -m unittest test_run`."""
import os
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ESOKIT = Path(os.environ.get("ESOKIT", ROOT / "build" / "esokit")).resolve()
EXTENSIONS = (".st", ".pipe", ".sts", ".sah")
# Only a guard against hanging: no test asserts a speed.
PATIENCE = 120


@dataclass
class Result:
    status: int
    stdout: bytes
    stderr: bytes

    @property
    def out(self) -> str:
        return self.stdout.decode(errors="replace")

    @property
    def err(self) -> str:
        return self.stderr.decode(errors="replace")


def as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


class CliTest(unittest.TestCase):
    """Each test has its own scratch folder, in which esokit runs."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
        return path

    def esokit(self, *words: str | Path, stdin: str | bytes = b"", env: dict[str, str] | None = None) -> Result:
        done = subprocess.run([ESOKIT, *words], input=as_bytes(stdin), cwd=self.folder,
                              env={**os.environ, **(env or {})}, capture_output=True, timeout=PATIENCE)
        return Result(done.returncode, done.stdout, done.stderr)
