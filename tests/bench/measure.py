"""Runs one command and measures it."""
import os
import signal
import statistics
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field


class Failed(Exception):
    """A command ended badly, or printed the wrong thing."""


class TooSlow(Failed):
    pass


@dataclass
class Job:
    command: Sequence[str]
    stdin: bytes
    expected: bytes
    patience: float = 600
    seconds: list[float] = field(default_factory=list)
    kibibytes: list[int] = field(default_factory=list)

    def run(self, wrapper: Sequence[str] = ()) -> float:
        """Checks the output, and gives the CPU time of the command and its children."""
        with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
            source.write(self.stdin)
            source.seek(0)
            child = subprocess.Popen([*wrapper, *self.command], stdin=source, stdout=sink, stderr=subprocess.DEVNULL,
                                     start_new_session=True)
            watchdog = threading.Timer(self.patience, os.killpg, (child.pid, signal.SIGKILL))
            watchdog.start()
            try:
                _, status, usage = os.wait4(child.pid, 0)
            except KeyboardInterrupt:
                os.killpg(child.pid, signal.SIGKILL)
                raise
            finally:
                watchdog.cancel()
            child.returncode = os.waitstatus_to_exitcode(status)
            sink.seek(0)
            output = sink.read()
        name = " ".join(self.command)
        if child.returncode == -signal.SIGKILL:
            raise TooSlow(f"{name}: no result in {self.patience:g} s")
        if child.returncode != 0:
            raise Failed(f"{name}: exit status {child.returncode}")
        if output.rstrip(b"\n") != self.expected:
            raise Failed(f"{name}: printed {output[:60]!r}, not {self.expected[:60]!r}")
        return float(usage.ru_utime + usage.ru_stime)

    def time(self) -> None:
        self.seconds.append(self.run())

    def weigh(self) -> float:
        """Through GNU time, which is small: a child's peak starts from that of the process that spawned it."""
        with tempfile.NamedTemporaryFile("r") as report:
            seconds = self.run(["/usr/bin/time", "-f", "%M", "-o", report.name])
            self.kibibytes.append(int(report.read()))
        return seconds

    @property
    def median_seconds(self) -> float:
        return statistics.median(self.seconds)

    @property
    def median_kibibytes(self) -> float:
        return statistics.median(self.kibibytes)


def time_in_turn(jobs: Sequence[Job], runs: int) -> None:
    """The jobs take turns, so that a change in the machine's load falls on all alike."""
    for _ in range(runs):
        for job in jobs:
            job.time()
