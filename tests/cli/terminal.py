"""Drives esokit through a real pseudo-terminal, as a person would."""
import fcntl
import os
import re
import select
import struct
import subprocess
import termios
import time
from pathlib import Path

from harness import ESOKIT, PATIENCE, CliTest

CTRL_A, CTRL_C, CTRL_D, UP, LEFT = "\x01", "\x03", "\x04", "\x1b[A", "\x1b[D"


def take_terminal() -> None:
    """Makes it the child's controlling terminal, so that Ctrl-C becomes a signal."""
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


class Terminal:
    def __init__(self, words: tuple[str | Path, ...], folder: Path, env: dict[str, str]) -> None:
        self.master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 200, 0, 0))
        self.process = subprocess.Popen([ESOKIT, *words], stdin=slave, stdout=slave, stderr=slave, cwd=folder, env=env,
                                        start_new_session=True, preexec_fn=take_terminal)
        os.close(slave)
        self.unread = b""

    def type(self, keys: str) -> None:
        os.write(self.master, keys.encode())

    def expect(self, pattern: str) -> str:
        """Waits for the regular expression, and gives the text up to its end."""
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(pattern.encode(), self.unread)):
            if not self.receive(deadline):
                raise AssertionError(f"expected {pattern!r}, but got {self.unread!r}")
        text, self.unread = self.unread[:found.end()], self.unread[found.end():]
        return text.decode(errors="replace")

    def ask(self, keys: str, prompt: str) -> str:
        """Types a line, and gives what comes between its echo and the next prompt."""
        self.type(keys + "\r")
        self.expect("\n")
        return self.expect(re.escape(prompt))[:-len(prompt)]

    def receive(self, deadline: float) -> bool:
        if not select.select([self.master], [], [], max(0.0, deadline - time.monotonic()))[0]:
            return False
        try:
            received = os.read(self.master, 65536)
        except OSError:  # The other end is closed.
            return False
        self.unread += received.replace(b"\r", b"")
        return bool(received)

    def status(self) -> int:
        deadline = time.monotonic() + PATIENCE
        while self.receive(deadline):
            pass
        return self.process.wait(PATIENCE)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.master)


class TerminalTest(CliTest):
    def terminal(self, *words: str | Path, colour: bool = False) -> Terminal:
        env = {**os.environ, "TERM": "xterm", "LC_ALL": "C", "NO_COLOR": "" if colour else "1",
               "HOME": str(self.folder), "XDG_STATE_HOME": str(self.folder / "state")}
        terminal = Terminal(words, self.folder, env)
        self.addCleanup(terminal.close)
        return terminal
