"""Measures esokit beside Lua 5.4, `luajit -joff` and, if given, the original interpreters. Prints Markdown tables."""
import argparse
import shlex
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import workloads
from measure import Failed, Job, TooSlow, time_in_turn
from workloads import HERE, Workload

SUFFIXES = {"shtriped": ".st", "pipe": ".pipe", "sts": ".sts", "sahutorepol": ".sah"}
LUA = ["lua5.4"]
LUAJIT = ["luajit", "-joff", "-e", f"dofile([==[{HERE / 'luajit_utf8.lua'}]==])"]
STARTS_PER_RUN = 40

Row = list[str]


@dataclass
class Bench:
    esokit: str
    runs: int
    only: str
    originals: dict[str, str]
    original_patience: float
    scratch: Path
    ratios: dict[str, float] = field(default_factory=dict)  # Of our time to Lua's, from the table of speeds.

    def ours(self, program: Path, stdin: bytes, expected: bytes, *flags: str) -> Job:
        return Job([self.esokit, *flags, str(program)], stdin, expected)

    @staticmethod
    def twin(interpreter: list[str], work: Workload) -> Job:
        return Job([*interpreter, str((HERE / work.program).with_suffix(".lua"))], work.stdin, work.expected)

    def original_ratio(self, work: Workload, lua_seconds: float) -> str:
        """One run only: some take minutes."""
        template = self.originals.get(Path(work.program).suffix)
        if template is None:
            return ""
        command = template.replace("{}", shlex.quote(str(HERE / work.program)))
        try:
            seconds = Job(["/bin/sh", "-c", command], work.stdin, work.expected, self.original_patience).run()
        except TooSlow:
            return f"over {self.original_patience / lua_seconds:.0f}"
        except Failed as failure:
            print(failure, file=sys.stderr)
            return "fails"
        return f"{seconds / lua_seconds:.1f}"

    def speed(self) -> Iterator[Row]:
        yield ["benchmark", "Lua, ms", "time / Lua", "time / luajit -joff", "memory / Lua", "original's time / Lua"]
        for work in workloads.twins(self.only):
            ours = self.ours(HERE / work.program, work.stdin, work.expected, *work.flags)
            lua, luajit = self.twin(LUA, work), self.twin(LUAJIT, work)
            # The ordinary programs' twins use Lua 5.4's integers, which LuaJIT lacks.
            has_luajit = "/" not in work.program
            time_in_turn([ours, lua, luajit] if has_luajit else [ours, lua], self.runs)
            for job in (ours, lua):
                job.weigh()
            self.ratios[work.program] = ours.median_seconds / lua.median_seconds
            yield [work.program, f"{lua.median_seconds * 1000:.0f}", f"{self.ratios[work.program]:.2f}",
                   f"{ours.median_seconds / luajit.median_seconds:.2f}" if has_luajit else "",
                   f"{ours.median_kibibytes / lua.median_kibibytes:.2f}", self.original_ratio(work, lua.median_seconds)]

    def summary(self) -> Iterator[Row]:
        yield ["language", "programs", "time / Lua, geometric mean", "worst"]
        for language, suffix in [*SUFFIXES.items(), ("all", "")]:
            if ratios := {name: ratio for name, ratio in self.ratios.items() if name.endswith(suffix)}:
                worst = max(ratios, key=lambda name: ratios[name])
                yield [language, str(len(ratios)), f"{statistics.geometric_mean(ratios.values()):.2f}",
                       f"{ratios[worst]:.2f} ({Path(worst).name})"]

    def skipping(self) -> Iterator[Row]:
        yield ["a program with no loop to skip", "ratio of times"]
        tree = workloads.kernels()[0]
        if self.only not in tree.program:
            return
        jobs = [self.ours(HERE / tree.program, tree.stdin, tree.expected, *flags)
                for flags in [(), ("--no-optimize",)]]
        time_in_turn(jobs, self.runs)
        yield ["tree.st / tree.st with --no-optimize", f"{jobs[0].median_seconds / jobs[1].median_seconds:.2f}"]

    def start(self) -> Iterator[Row]:
        yield ["start-up", "Lua, ms", "time / Lua"]
        for name, text in workloads.ONE_LINERS.items():
            if self.only not in name:
                continue
            ours = self.ours(self.write(name, text), b"", b"1", "--stdlib")
            lua = Job([*LUA, str(self.write("one.lua", "print(1)\n"))], b"", b"1")
            time_in_turn([ours, lua], self.runs * STARTS_PER_RUN)
            yield [name, f"{lua.median_seconds * 1000:.2f}", f"{ours.median_seconds / lua.median_seconds:.2f}"]

    def scaling(self) -> Iterator[Row]:
        yield ["job", "size", "time at ten times the size / time"]
        for name, size in workloads.SCALING.items():
            if self.only in name:
                yield self.growth(name, size, [self.sized(HERE / "scaling" / name, n) for n in (size, size * 10)])
        for name, generate in workloads.LONG_SOURCES.items():
            if self.only not in name:
                continue
            sizes = workloads.PARSED_LINES, workloads.PARSED_LINES * 10
            jobs = [self.ours(self.write(f"{lines}-{name}", text), b"", output.encode())
                    for lines in sizes for text, output in [generate(lines)]]
            yield self.growth(name, sizes[0], jobs)

    def garbage(self) -> Iterator[Row]:
        yield ["garbage", "MiB after 100,000 cycles", "MiB after 10,000,000"]
        for name in workloads.GARBAGE:
            if self.only not in name:
                continue
            jobs = [self.sized(HERE / "garbage" / name, count) for count in (100_000, 10_000_000)]
            for job in jobs:
                job.weigh()
            yield [name, *(f"{job.median_kibibytes / 1024:.1f}" for job in jobs)]

    def sized(self, program: Path, size: int) -> Job:
        return self.ours(program, b"%d\n" % size, b"%d" % size)

    def growth(self, name: str, size: int, jobs: list[Job]) -> Row:
        time_in_turn(jobs, self.runs)
        return [name, f"{size:,}", f"{jobs[1].median_seconds / jobs[0].median_seconds:.1f}"]

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text)
        return path


TABLES = {"speed": Bench.speed, "skipping": Bench.skipping, "start": Bench.start, "scaling": Bench.scaling,
          "garbage": Bench.garbage}


def print_table(rows: Iterator[Row]) -> None:
    heading = next(rows)
    for number, row in enumerate(rows):
        if number == 0:
            print(f"\n| {' | '.join(heading)} |\n|---|{'---:|' * (len(heading) - 1)}")
        print(f"| {' | '.join(row)} |", flush=True)


def original_command(text: str) -> tuple[str, str]:
    language, _, command = text.partition("=")
    if language not in SUFFIXES or "{}" not in command:
        raise argparse.ArgumentTypeError(f"write LANGUAGE='COMMAND {{}}', where LANGUAGE is {', '.join(SUFFIXES)}")
    return SUFFIXES[language], command


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("esokit", help=argparse.SUPPRESS)
    parser.add_argument("--table", action="append", choices=TABLES, help="print only this table")
    parser.add_argument("--only", default="", metavar="TEXT", help="run the programs whose name contains this")
    parser.add_argument("--runs", type=int, default=5, help="runs behind each median (default 5)")
    parser.add_argument("--original", action="append", default=[], type=original_command,
                        metavar="LANGUAGE='COMMAND {}'", help="also run this interpreter; {} is the program")
    parser.add_argument("--original-timeout", type=float, default=60, metavar="SECONDS", help="default 60")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.esokit, options.runs, options.only, dict(options.original), options.original_timeout,
                      Path(scratch))
        try:
            for name in options.table or TABLES:
                print_table(TABLES[name](bench))
                if name == "speed":
                    print_table(bench.summary())
        except Failed as failure:
            print(f"bench: {failure}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
