"""The benchmark programs, with their inputs and right outputs."""
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass
class Workload:
    program: str
    stdin: bytes
    expected: bytes
    flags: tuple[str, ...] = ()


def twins(only: str) -> list[Workload]:
    """Those whose names contain this text. Each has a .lua file of the same name that does the same work."""
    programs = sorted(path for path in (HERE / "ordinary").iterdir() if path.suffix != ".lua")
    return ([work for work in kernels() if only in work.program] +
            [ordinary(path) for path in programs if only in f"ordinary/{path.name}"])


def ordinary(program: Path) -> Workload:
    """It reads no input, and must print what its twin prints."""
    output = subprocess.run(["lua5.4", program.with_suffix(".lua")], capture_output=True, check=True).stdout
    flags = ("--stdlib",) if program.suffix == ".st" else ()
    return Workload(f"ordinary/{program.name}", b"", output.rstrip(b"\n"), flags)


def kernels() -> list[Workload]:
    """Each stresses one part of a machine."""
    text = "".join(random.Random(1).choices("abcdefghijklmnopqrstuvwxyz \n", k=4_000_000)).join("<>").encode()
    return [
        Workload("tree.st", b"32\n", b"3524578"),
        Workload("primes.st", b"20000\n", b"2262", ("--stdlib",)),
        Workload("grid.pipe", "\u1388".encode(), b"." * 5000),
        Workload("reverse.pipe", text, text[::-1]),
        Workload("fib.sts", b"32\n", b"2178309"),
        Workload("mandelbrot.sts", b"500\n", b"13986230"),
        Workload("sieve.sts", b"5000000\n", b"348513"),
        Workload("words.sts", b"400000\n", b"98220 5"),
        Workload("sums.sah", b"", b"62525002500"),
        Workload("fish.sah", b"", b"832040"),
    ]


# One line that prints 1, with the language's standard library loaded.
ONE_LINERS = {
    "one.st": "p 1\n",
    "one.pipe": "+" * ord("1") + ">\n",
    "one.sts": "import stdlib.sts; print 1\n",
    "one.sah": "$f__gt$math do $f__ti$strmod do $S__ do S__-m__w(1) do\n",
}

# The programs in scaling/ read a size, do that much work, and print the size. Each is listed with the smaller size.
SCALING = {
    "append-string.sts": 1_000_000,
    "append-string.sah": 1_000_000,
    "fill-hashmap.sts": 200_000,
    "split-text.sts": 500_000,
    "append-array.sts": 1_000_000,
    "queue.sts": 1_000_000,
    "store-back-array.sts": 200_000,
    "store-back-hashmap.sts": 100_000,
    "try-and-drop.sts": 200_000,
    "remove-keys.sts": 200_000,
    "prepend-string.sts": 500_000,
    "shrink-string.sts": 500_000,
    "replace-last-byte.sts": 200_000,
    "string-stack.sts": 200_000,
    "queue.sah": 1_000_000,
    "join-trees.sah": 200_000,
    "index-string.sah": 500_000,
}

# Sources of a given number of lines, and what they print.
PARSED_LINES = 50_000
LONG_SOURCES: dict[str, Callable[[int], tuple[str, str]]] = {
    "parse.st": lambda lines: ("e x\n" + "i x\n" * lines + "p x\n", str(lines)),
    "parse.pipe": lambda lines: ("(+#:?[^?]) -\n" * lines + "+" * ord("1") + ">", "1"),
    "parse.sts": lambda lines: ("local x 0\n" + "set $x (+ $x 1)\n" * lines + "print $x\n", str(lines)),
    "parse.sah": lambda lines: ("$S__ do\n$i__x do\n" + "i__x$i__x.1 do\n" * lines + "S__-m__w(i__x) do\n", str(lines)),
}

# The programs in garbage/ read a count, make that many cycles, and print the count.
GARBAGE = ["cycles.st", "cycles.sts", "cycles.sah"]
