"""Hunts for each quirk in esokit itself, and prints how long the first finding took: hunt_quirks.py ESOKIT [SEEDS]"""
import json
import resource
import shlex
import subprocess
import sys
import tempfile

# It shows only in a program that runs a shell command, which hunt never writes.
UNREACHABLE = {"raw-shell"}


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def hunt(esokit: str, language: str, quirk: str, seed: int) -> tuple[int, int, float]:
    """The programs that it took, the lines of the finding, and the processor time."""
    with tempfile.TemporaryDirectory() as folder:
        before = processor_seconds()
        command = f"{shlex.quote(esokit)} --quirk {quirk} {{}}"
        done = subprocess.run([esokit, "hunt", "-l", language, "--against", command, "--first", "--programs", "10000",
                               "--seed", str(seed), "--out", folder, "--format", "json"],
                              capture_output=True, check=False)
    report = json.loads(done.stdout)
    if [finding["quirk"] for finding in report["findings"]] != [quirk]:
        sys.exit(f"seed {seed} did not find {quirk}: {report}")
    return report["programs"], len(report["findings"][0]["source"].splitlines()), processor_seconds() - before


def main() -> None:
    esokit = sys.argv[1]
    seeds = range(1, 1 + (int(sys.argv[2]) if len(sys.argv) > 2 else 5))
    print("| quirk | programs | lines | processor seconds |\n|---|---|---|---|")
    for row in subprocess.check_output([esokit, "quirks"], text=True).splitlines():
        quirk, language = row.split()[:2]
        if quirk not in UNREACHABLE:
            programs, lines, seconds = map(max, zip(*(hunt(esokit, language, quirk, seed) for seed in seeds)))
            print(f"| `{quirk}` | {programs} | {lines} | {seconds:.1f} |", flush=True)


main()
