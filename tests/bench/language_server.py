"""Measures `esokit lsp`: the time to diagnostics beside that of `esokit check`, and memory over many edits."""
import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))
from lsp_client import Client, span

MOST_TIME_RATIO = 1.5
MOST_MEMORY_GROWTH = 1.1


def sahutorepol_part(number: int) -> str:
    letter = "abcdefghijklmnopqrstuvwxyz"[number % 26]
    return (f"$m__{letter}(i__n)\n\t while(i__n)\n\t \t S__-m__w(i__n.{number}) do\n\t \t i__n$i__n.-1 do\n"
            f"\t do\ndo\nm__{letter}(3) do\n")


# By extension: how a program starts, the part of it with a number, and a line with a mistake.
PROGRAMS: dict[str, tuple[str, Callable[[int], str], str]] = {
    ".st": ("e total\n", lambda n: f"add{n} n\n d n\n i total\n add{n} n\nadd{n} total\n", "p nope\n"),
    ".pipe": ("", lambda n: f"([<#?]^^ part {n}\n [^>:?])\n", "]\n"),
    ".sts": ("", lambda n: f"function f{n} a b {{\n    local c (+ $a $b)\n    * $c {n}\n}}\nprint (f{n} 1 2)\n",
             "print $nope\n"),
    ".sah": ("$S__ do\n", sahutorepol_part, "i__q$1 do\n"),
}


def program_of(extension: str, lines: int) -> str:
    start, part, mistake = PROGRAMS[extension]
    return start + "".join(map(part, range(lines // part(0).count("\n")))) + mistake


def seconds_of(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def edit(client: Client, uri: str, number: int) -> None:
    """Adds an empty first line, or takes it away again."""
    first_line = {"start": {"line": 0, "character": 0}, "end": {"line": 1, "character": 0}}
    change = {"range": first_line, "text": ""} if number % 2 else {"range": span(0, 0, 0), "text": "\n"}
    if not client.change(uri, change):
        raise SystemExit(f"{uri}: the mistake was not reported")


def resident_kibibytes(client: Client) -> int:
    status = Path(f"/proc/{client.process.pid}/status").read_text()
    return int(status.partition("VmRSS:")[2].split()[0])


def measure(esokit: Path, file: Path, rounds: int, edits: int, edited_lines: int) -> bool:
    text, uri = program_of(file.suffix, 5000), file.as_uri()
    file.write_text(text)
    client = Client([esokit, "lsp"])
    try:
        client.initialize()
        client.open(uri, text)
        checks, answers = [], []
        for number in range(rounds):  # In turns, so that both meet the same load.
            checks.append(seconds_of(lambda: subprocess.run([esokit, "check", file], capture_output=True)))
            answers.append(seconds_of(lambda: edit(client, uri, number)))

        client.open(uri, program_of(file.suffix, edited_lines))
        sizes = []
        for number in range(edits):
            edit(client, uri, number)
            if number in (edits // 10, edits - 1):
                sizes.append(resident_kibibytes(client))
    finally:
        client.close()
    check, answer = statistics.median(checks), statistics.median(answers)
    print(f"| {file.suffix} | {1000 * check:.1f} | {1000 * answer:.1f} | {answer / check:.2f} "
          f"| {sizes[0]} | {sizes[-1]} |")
    return answer <= MOST_TIME_RATIO * check and sizes[-1] <= MOST_MEMORY_GROWTH * sizes[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("esokit", type=Path)
    parser.add_argument("--rounds", type=int, default=21, help="timings of each, on a file of 5,000 lines")
    parser.add_argument("--edits", type=int, default=10_000, help="edits over which memory is watched")
    parser.add_argument("--edited-lines", type=int, default=500, help="the size of the file that gets them")
    options = parser.parse_args()
    print("| language | `check`, ms | diagnostics, ms | ratio | KiB after a tenth of the edits | KiB after all |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(options.esokit.resolve(), Path(folder, f"large{extension}"), options.rounds, options.edits,
                           options.edited_lines) for extension in PROGRAMS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
