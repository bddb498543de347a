"""`esokit hunt`, `shrink` and `generate`. The other implementation is esokit itself, with a fault wrapped around it."""
import json
import os
import pty
import shlex
import signal
import subprocess
import time
from typing import Any

from harness import ESOKIT, PATIENCE, ROOT, CliTest

OURS = shlex.quote(str(ESOKIT))
LANGUAGES = ("shtriped", "pipe", "sts", "sahutorepol")


def misreading(*edits: str) -> str:
    """An STS interpreter that takes some words for others."""
    return f"sed {' '.join('-e ' + shlex.quote(edit) for edit in edits)} {{}} > misread.sts; {OURS} misread.sts"


class HuntCase(CliTest):
    def report(self, *words: str, status: int = 1, stdin: str = "") -> Any:
        result = self.esokit(*words, "--format", "json", stdin=stdin)
        self.assertEqual(result.status, status, result.err + result.out)
        return json.loads(result.stdout)

    def hunt(self, language: str, command: str, *words: str, status: int = 1) -> Any:
        return self.report("hunt", "-l", language, "--against", command, *words, status=status)

    def assert_are_tests(self, count: int, command: str, *words: str) -> None:
        self.assertEqual(self.report("test", "findings", status=0)["passed"], count)
        self.assertEqual(self.report("test", "findings", "--against", command, *words)["failed"], count)


class Hunting(HuntCase):
    def test_an_equal_implementation_gives_nothing(self) -> None:
        for language in LANGUAGES:
            report = self.hunt(language, f"{OURS} --no-optimize {{}}", "--programs", "15", status=0)
            self.assertEqual((report["programs"], report["findings"]), (15, []))
        self.assertFalse((self.folder / "findings").exists())

    def test_a_quirk_is_named_shrunk_and_left_as_a_test(self) -> None:
        for language, quirk, features in (("pipe", "utf16-input", "unicode"), ("sts", "signed-bytes", "bytes"),
                                          ("sahutorepol", "decimal-comma", "numbers")):
            command = f"{OURS} --quirk {quirk} {{}}"
            [finding] = self.hunt(language, command, "--first", "--only", features)["findings"]
            self.assertEqual(finding["quirk"], quirk)
            self.assertLessEqual(finding["source"].count("\n"), 3)
            self.assertEqual((self.folder / finding["program"]).read_text(), finding["source"])
        self.assert_are_tests(3, f"{OURS} --dialect original {{}}")

    def test_a_missing_quirk_is_named_in_the_original_dialect(self) -> None:
        result = self.esokit("hunt", "-l", "pipe", "--against", OURS, "--dialect", "original", "--only", "unicode",
                             "--first")
        self.assertIn("lacks the quirk utf16-input", result.out)
        self.assert_are_tests(1, OURS, "--dialect", "original")

    def test_a_quirk_in_every_program_hides_no_other(self) -> None:
        command = f"{OURS} --quirk print-trailing-space --quirk unary-sign-is-abs {{}}"
        report = self.hunt("sts", command, "--only", "arithmetic", "--programs", "40")
        self.assertEqual([finding["quirk"] for finding in report["findings"]],
                         ["print-trailing-space", "unary-sign-is-abs"])

    def test_each_cause_is_one_finding(self) -> None:
        command = misreading("s/(ceil /(floor /g", "s/(fabs /(floor /g")
        report = self.hunt("sts", command, "--only", "maths", "--programs", "40")
        self.assertEqual(sorted(finding["source"].split()[1] for finding in report["findings"]), ["(ceil", "(fabs"])
        self.assertGreater(report["differing"], 4)
        self.assertEqual([finding["source"].count("\n") for finding in report["findings"]], [1, 1])
        self.assert_are_tests(2, command)

    def test_the_jobs_do_not_change_the_result(self) -> None:
        command = f"tr '=' ':' < {{}} > misread.pipe; {OURS} misread.pipe"
        reports = [self.hunt("pipe", command, "--only", "equality", "--first", "-j", jobs) for jobs in ("1", "3")]
        self.assertEqual(reports[0]["findings"], reports[1]["findings"])
        self.assertEqual(len(list((self.folder / "findings").iterdir())), 2)

    def test_the_library_is_used_only_on_request(self) -> None:
        command = f"""sh -c 'for last; do :; done; exec "$0" "$last"' {OURS} {{}}"""
        self.hunt("shtriped", command, "--programs", "10", status=0)
        self.hunt("shtriped", command, "--only", "library", "--stdlib", "--first")
        self.assert_are_tests(1, command, "--forward=--stdlib")

    def test_the_library_can_come_as_a_file(self) -> None:
        self.write("mine/shtriped.st", (ROOT / "stdlib/shtriped.st").read_bytes())
        command = f"""sh -c 'test -f "$1" && exec "$0" "$@"' {OURS} {{}}"""
        self.hunt("shtriped", command, "--only", "library", "--programs", "10", "--forward=mine/shtriped.st", status=0)
        self.hunt("shtriped", command, "--only", "library", "--first", "--stdlib")

    def test_a_crash_a_hang_and_a_flood_are_findings(self) -> None:
        for symptom, fault in (("crash", "kill -SEGV $$"), ("hang", "sleep 60"), ("flood", "yes")):
            report = self.hunt("pipe", f"{fault} # {{}}", "--timeout", "0.3" if symptom == "hang" else "60")
            [finding] = report["findings"]
            self.assertEqual((finding["symptom"], finding["source"]), (symptom, ""))

    def test_a_command_that_cannot_run_is_a_usage_error(self) -> None:
        for command in ("./no-such-interpreter {}", "sh no-such-script.sh {}", "echo broken >&2; exit 1 # {}"):
            result = self.esokit("hunt", "-l", "sts", "--against", command)
            self.assertEqual((result.status, result.out), (2, ""))
            self.assertIn("the command cannot run", result.err)

    def test_what_such_a_command_says_keeps_its_lines(self) -> None:
        result = self.esokit("hunt", "-l", "pipe", "--against", "printf 'no\\r\\nnever\\n' >&2; false {}")
        self.assertEqual([line.split()[-1] for line in result.err.splitlines()[1:]], ["says:", "no", "never"])

    def test_wrong_usage(self) -> None:
        self.write("file", "")
        for words, message in ((["--against", "x"], "--lang"), (["-l", "sts"], "--against"),
                               (["-l", "sts", "--against", "x", "--only", "nothing"], "its features are arithmetic"),
                               (["-l", "shtriped", "--against", "x", "--only", "library"], "need --stdlib"),
                               (["-l", "sts", "--against", "x", "-j", "0"], "at least one"),
                               (["-l", "sts", "--against", "x", "--out", "file"], "cannot make the folder")):
            result = self.esokit("hunt", *words)
            self.assertEqual(result.status, 2)
            self.assertIn(message, result.err)

    def test_time_ends_a_hunt(self) -> None:
        result = self.esokit("hunt", "-l", "pipe", "--against", OURS, "--time", "2", "--timeout", "60")
        self.assertEqual(result.status, 0, result.err)
        self.assertIn("no difference", result.out)

    def test_ctrl_c_keeps_the_findings(self) -> None:
        scratch = self.folder / "scratch"
        scratch.mkdir()
        command = f"{OURS} --quirk print-trailing-space {{}}"
        with subprocess.Popen([ESOKIT, "hunt", "-l", "sts", "--against", command, "--time", str(PATIENCE)],
                              cwd=self.folder, env={**os.environ, "TMPDIR": str(scratch)}, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not list(self.folder.glob("findings/*.test")):
                time.sleep(0.02)
            process.send_signal(signal.SIGINT)
            self.assertIn(b"Interrupted.", process.communicate(timeout=PATIENCE)[0])
        self.assertEqual((process.returncode, list(scratch.iterdir())), (-signal.SIGINT, []))
        self.assert_are_tests(1, command)


class Shrinking(HuntCase):
    def test_program_and_input_are_shrunk(self) -> None:
        self.write("sum.st", "e first\ne second\nt first\nt second\ni first\np first\ni second\np second\n")
        command = f"{OURS} {{}} | cut -c 1-19"
        [finding] = self.report("shrink", "sum.st", "--against", command, stdin=f"5\n{10 ** 30}\n")["findings"]
        self.assertEqual((finding["source"], finding["input"]), ("e x\nt x\np x\n", f"{2 ** 64}\n"))
        self.assert_are_tests(1, command)

    def test_a_quirk_that_fits_by_chance_is_not_blamed(self) -> None:
        for program, edit, construct in (("local root (sqrt 16)", "s/sqrt/pass $missing/", "sqrt"),
                                         ("print (+ -5)", "s/+ -5/+ 5/", "+")):
            self.write("a.sts", program + "\n")
            [finding] = self.report("shrink", "a.sts", "--against", misreading(edit))["findings"]
            self.assertIsNone(finding["quirk"])
            self.assertIn(construct, finding["source"])
        self.write("a.sts", "local root (sqrt 16)\n")
        [finding] = self.report("shrink", "a.sts", "--against", f"{OURS} --quirk exit-with-last-value")["findings"]
        self.assertEqual(finding["quirk"], "exit-with-last-value")

    def test_long_data_is_cut_to_the_least_in_few_runs(self) -> None:
        runs = self.folder / "runs"
        command = f"echo >> {runs}; {OURS} {{}} | head -c 4300"
        for name, program, stdin in (("a.st", "e x\nt x\np x\n", "7" * 5000 + "\n"),
                                     ("a.pipe", "[<>?]\n", "z" * 5000 + "\n"),
                                     ("a.sts", f'stdout-write "{"9" * 5000}"\n', "")):
            with self.subTest(name):
                runs.write_text("")
                self.write(name, program)
                [finding] = self.report("shrink", name, "--against", command, stdin=stdin)["findings"]
                self.assertLess(len(finding["expected"]["stdout"]), 4304)
                self.assertLess(len(runs.read_text()), 300)

    def test_long_data_is_cut_though_the_fault_needs_both_its_ends(self) -> None:
        for name, program, filler in (("a.st", "e x\nt x\np x\n", "7"), ("a.pipe", "[<>?]\n", "z")):
            with self.subTest(name):
                self.write(name, program)
                command = f"{OURS} {{}} | sed -E 's/^8.{{200,}}3$/wrong/'"
                [finding] = self.report("shrink", name, "--against", command, stdin=f"8{filler * 5000}3\n")["findings"]
                self.assertEqual(finding["input"], f"8{filler * 200}3\n")

    def test_the_progress_is_that_of_shrinking(self) -> None:
        self.write("a.st", "e x\nt x\np x\n")
        self.write("input", "7" * 50 + "\n")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([ESOKIT, "shrink", "a.st", "--input", "input", "--against", f"sleep 0.1; {OURS} {{}} | cut -c -9"],
                              cwd=self.folder, stdout=subprocess.DEVNULL, stderr=theirs) as run:
            os.close(theirs)
            shown = b""
            while b"of input" not in shown:
                shown += os.read(ours, 4096)
            run.terminate()
        self.assertRegex(shown.decode(), r"\d+ runs?; shrinking, at 12 bytes and 51 of input")
        self.assertNotIn(b"programs", shown)

    def test_agreement_is_status_0(self) -> None:
        self.write("a.sts", "print a\n")
        result = self.esokit("shrink", "a.sts", "--against", OURS)
        self.assertEqual((result.status, result.out), (0, "The command does the same as esokit.\n"))

    def test_a_hang_is_shrunk(self) -> None:
        self.write("a.pipe", "+#;\n")
        command = f"grep -q ';' {{}} && sleep 60; {OURS} {{}}"
        [finding] = self.report("shrink", "a.pipe", "--against", command, "--timeout", "2")["findings"]
        self.assertEqual((finding["symptom"], finding["source"].strip()), ("hang", ";"))

    def test_a_difference_that_does_not_repeat_is_said_to(self) -> None:
        self.write("a.sts", "print once\n")
        mark = shlex.quote(str(self.folder / "mark"))
        command = f"grep -q once {{}} && mkdir {mark} && echo first; {OURS} {{}}"
        [finding] = self.report("shrink", "a.sts", "--against", command)["findings"]
        self.assertFalse(finding["repeatable"])

    def test_files_that_are_there_are_kept(self) -> None:
        mine = self.write("findings/wrong-output-1.sts", "mine")
        self.write("a.sts", "print (ceil 0.5)\n")
        [finding] = self.report("shrink", "a.sts", "--against", misreading("s/ceil/floor/"))["findings"]
        self.assertEqual((finding["program"], mine.read_text()), ("findings/wrong-output-2.sts", "mine"))

    def test_what_a_test_file_cannot_hold_is_said(self) -> None:
        self.write("a.sts", 'stdout-write "\\r"\n')
        result = self.esokit("shrink", "a.sts", "--against", f"{OURS} {{}} | tr -d '\\r'")
        self.assertEqual(result.status, 1)
        self.assertIn("It has no .test file", result.out)


class Safety(HuntCase):
    """The command here runs nothing: it records what it is given, and prints a wrong answer if that has a marker."""

    def recorder(self) -> str:
        (self.folder / "seen").mkdir(exist_ok=True)
        seen = shlex.quote(str(self.folder / "seen"))
        return f'cp {{}} "$(mktemp -p {seen} XXXXXX.sts)"; if grep -q marker {{}}; then echo wrong; fi'

    def test_a_program_that_leaves_the_sandbox_or_does_not_end_is_refused(self) -> None:
        self.write("beside.sts", "print beside\n")
        for name, program in (("a.sts", "touch made"), ("a.sts", "file-write made x"), ("a.sts", "import beside.sts"),
                              ("a.sts", "getenv HOME"), ("a.sts", "print a\\\ntouch made"),
                              ("a.sts", "print (self-name)"), ("a.pipe", "+[>]"),
                              ("a.sah", '$S__f do\nS__f$"made" do')):
            self.write(name, program + "\n")
            result = self.esokit("shrink", name, "--against", self.recorder())
            self.assertEqual(result.status, 2, program)
            self.assertIn("cannot shrink", result.err)
        self.assertEqual(list((self.folder / "seen").iterdir()), [])

    def test_no_edit_that_leaves_the_sandbox_reaches_the_command(self) -> None:
        # Without the definition, the condition or the `print`, each of these lines would.
        self.write("a.sts", "function touch x {print $x}\ntouch made\nif 0 {file-write made x}\n"
                            "print touch made\nprint marker\n")
        self.report("shrink", "a.sts", "--against", self.recorder())
        seen = list((self.folder / "seen").iterdir())
        self.assertGreater(len(seen), 5)
        for path in seen:
            self.assertNotIn("sandbox", self.esokit("--sandbox", path).err, path.read_text())

    def test_no_edit_makes_a_shell_command_of_a_line_that_esokit_does_not_reach(self) -> None:
        self.write("a.sts", "function touch x {print $x}\nprint $marker\ntouch made\n")
        self.report("shrink", "a.sts", "--against", self.recorder().replace("-q marker", "-q made"))
        for path in (self.folder / "seen").iterdir():
            self.assertNotIn("shell", self.esokit("check", "--sandbox", path).err, path.read_text())
            self.assertTrue("\ntouch" not in path.read_text() or "function touch" in path.read_text(), path.read_text())


class Generating(HuntCase):
    def test_a_seed_gives_one_program_which_does_what_is_said(self) -> None:
        for language in LANGUAGES:
            sources = set()
            for seed in ("1", "2", "3"):
                words = ("generate", "-l", language, "--seed", seed)
                described = self.report(*words, status=0)
                program = self.write("program", self.esokit(*words, "--save-input", "input").stdout)
                self.assertEqual(program.read_bytes().decode(), described["source"])
                ran = self.esokit("-l", language, "--input", "input", program)
                self.assertEqual((ran.out, ran.status), (described["stdout"], described["status"]))
                sources.add(described["source"])
            self.assertEqual(len(sources), 3)

    def test_features_are_chosen(self) -> None:
        self.assertIn("closures ", self.esokit("generate", "-l", "shtriped", "--list-features").out)
        for seed in range(8):
            words = ("generate", "-l", "pipe", "--seed", str(seed))
            self.assertLessEqual(set(self.esokit(*words, "--only", "scopes,equality").out), set("#^+-:>()=\n"))
            self.assertNotRegex(self.esokit(*words, "--without", "scopes,syntax-errors").out, r"[()~]")
