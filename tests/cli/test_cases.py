"""Many cases for one program: `test --program`, `compare --cases` and `--each-line`, and fixtures."""
import json
import os
import shlex
import signal
import subprocess

from harness import ESOKIT, PATIENCE, ROOT
from test_compare import CompareTest
from test_suites import CAT, SHELL, SuiteTest

ECHO_NUMBER = "e x\nt x\np x\n"
# It echoes a line, without its newline, but gets 3 wrong.
ALMOST_ECHO = 'local line (stdin-read 1)\nif (== $line "3") {set $line three}\nstdout-write $line\n'
CASES = "1\n---\n1\n===\n3\n---\n3\n===\n5\n---\n5\n"


class NamedPrograms(SuiteTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("task/cases.test", CASES)
        self.write("echo.st", ECHO_NUMBER)
        self.write("my answers/almost.sts", ALMOST_ECHO)
        self.both = ("--program", "echo.st", "--program", "my answers/almost.sts")

    def test_one_file_runs_on_programs_in_every_language(self) -> None:
        programs = [word for path in sorted((ROOT / "examples").glob("cat.*")) if path.suffix != ".test"
                    for word in ("--program", path)]
        self.run_suite("task/cases.test", *programs, score=(12, 0))

    def test_each_program_has_a_score_and_a_failure_can_be_repeated_alone(self) -> None:
        result = self.run_suite("task/cases.test", *self.both, score=(5, 1))
        self.assertIn("FAIL my answers/almost.sts (case 2) in task/cases.test\n", result.out)
        self.assertIn("3 of 3  echo.st\n2 of 3  my answers/almost.sts\n", result.out)
        repeat = result.out.split("repeat: ")[1].splitlines()[0]
        again = subprocess.run(repeat, shell=True, cwd=self.folder, capture_output=True)
        self.assertTrue(again.stdout.endswith(b"0 passed, 1 failed\n"))

    def test_the_program_beside_the_cases_does_not_run(self) -> None:
        self.write("task/cases.pipe", "(")
        self.assertEqual(self.names("task", "--program", "echo.st", "--program", "echo.st"),
                         [f"echo.st (case {number}) in task/cases.test" for number in (1, 2, 3)])

    def test_updating_needs_the_programs_to_agree(self) -> None:
        cases = self.write("new.test", "1\n---\n===\n3\n---\n")
        self.assertIn("disagree", self.run_suite("new.test", *self.both, "--update", score=(2, 2)).out)
        self.assertEqual(cases.read_text(), "1\n---\n1\n===\n3\n---\n")

    def test_an_expected_failure_is_of_one_program_and_one_file(self) -> None:
        self.write("task/other.test", "1\n---\n1\n===\n2\n---\n2\n")
        listed = ("--expected-failures", "known.txt")
        self.run_suite("task", *self.both, *listed, "--update", score=(9, 0))
        self.assertEqual((self.folder / "known.txt").read_text(), "my answers/almost.sts (case 2) in task/cases.test\n")
        self.run_suite(self.folder / "task", *self.both, *listed, score=(9, 0))

    def test_another_implementation_gets_the_program(self) -> None:
        self.write("script.pipe", "cat")
        self.run_suite("task", "--program", "script.pipe", *SHELL, score=(3, 0))

    def test_wrong_usage(self) -> None:
        self.write("notes.txt", "")
        for words, cause in [([], "--program must name one"), (["--program", "missing.st"], "No such file"),
                             (["--program", "task"], "folder"), (["--program", "notes.txt"], "extension")]:
            result = self.esokit("test", "task/cases.test", *words)
            self.assertEqual((result.status, result.out), (2, ""))
            self.assertIn(cause, result.err)


class Fixtures(SuiteTest):
    def link(self, name: str, target: object) -> None:
        (self.folder / name).unlink(missing_ok=True)
        os.symlink(str(target), self.folder / name)

    def test_each_case_has_a_fresh_copy(self) -> None:
        data = self.write("s/a.files/deep/data", "old")
        data.chmod(0o444)
        self.case("s/a.sts", 'print (file-read "deep/data")\nfile-write "deep/data" new\nprint (file-read "deep/data")\n',
                  "---\nold\nnew\n===\n---\nold\nnew\n")
        self.run_suite("s", "-j1", score=(2, 0))
        self.assertEqual(data.read_text(), "old")
        self.write("elsewhere.sts", (self.folder / "s/a.sts").read_text())
        self.run_suite("s/a.test", "--program", "elsewhere.sts", score=(2, 0))

    def test_hidden_files_empty_folders_and_scripts_come_too_and_are_no_tests(self) -> None:
        self.write("a.files/.hidden", "")
        self.write("a.files/data.test", "not cases")
        self.write("a.files/tool", "#!/bin/sh\necho ran\n").chmod(0o755)
        (self.folder / "a.files/empty").mkdir()
        self.case("a.pipe", "LC_ALL=C ls -A; ./tool", "---\n.hidden\ndata.test\nempty\ntool\nran\n")
        self.case("b.files/alone.pipe", "ls -A", "---\n")
        self.run_suite(".", *SHELL, score=(2, 0))

    def test_a_suite_in_a_folder_of_that_name_still_runs_whole(self) -> None:
        for name in ("a", "a.files/b", "a.files/deep/c"):
            self.case(name + ".pipe", CAT, "x\n---\nx\n")
        self.write("a.files/deep/data.test", "not cases")
        self.run_suite(".", score=(3, 0))
        self.run_suite(".", "--program", "a.pipe", score=(1, 0))

    def test_the_command_that_a_failure_shows_has_them_too(self) -> None:
        self.write("a.files/data", "found")
        self.case("a.sts", 'print (file-read "data")\n', "---\n")
        command = self.run_suite(".", score=(0, 1)).out.split("run: ")[1].splitlines()[0]
        done = subprocess.run(command, shell=True, capture_output=True, env={**os.environ, "TMPDIR": str(self.folder)})
        self.assertEqual(done.stdout, b"found\n")

    def test_a_link_inside_leads_to_the_copy(self) -> None:
        data = self.write("a.files/deep/data", "old\n")
        self.case("a.pipe", "echo new > link && cat deep/data", "---\nnew\n")
        for target in ("deep/data", data, "../a.files/deep/../deep/data"):
            self.link("a.files/link", target)
            self.run_suite(".", *SHELL, score=(1, 0))
            self.assertEqual(data.read_text(), "old\n")

    def test_a_link_that_leads_outside_is_refused(self) -> None:
        self.write("s/a.files/deep/data", "")
        self.write("s/a.files-too/secret", "")
        self.case("s/a.pipe", CAT, "---\n")
        self.link("s/a.files/deep/top", "..")
        for target in ("../a.pipe", self.folder, "../missing", "../a.files-too/secret", "deep/top/../a.pipe", "link"):
            self.link("s/a.files/link", target)
            for words in (["test", "s"], ["compare", "s/a.pipe", "--cases", "s/a.test"]):
                with self.subTest(target):
                    result = self.esokit(*words)
                    self.assertEqual((result.status, result.out), (2, ""))
                    self.assertIn("cannot use `s/a.files/link` as a fixture", result.err)

    def test_the_folder_may_be_a_link_to_a_neighbour_and_holds_no_pipe(self) -> None:
        self.write("s/shared/data", "x")
        self.case("s/a.pipe", "cat data", "---\nx\n")
        self.link("s/a.files", "shared")
        self.run_suite("s", *SHELL, score=(1, 0))
        os.mkfifo(self.folder / "s/shared/pipe")
        self.assertIn("not a file, a folder or a link", self.esokit("test", "s").err)
        self.link("s/a.files", "..")
        self.assertIn("leads outside", self.esokit("test", "s").err)


class ComparingOnMany(CompareTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("cases.test", CASES)
        self.write("echo.st", ECHO_NUMBER)
        self.write("almost.sts", ALMOST_ECHO)

    def test_the_inputs_on_which_they_part_are_named(self) -> None:
        for words, name in ((["--cases", "cases.test"], "cases.test:5"), (["--each-line"], "line 2")):
            result = self.esokit("compare", "echo.st", "almost.sts", *words, stdin="1\n3\n5\n")
            self.assertEqual(result.status, 1)
            table = [line.split() for line in result.out.split("\n\n")[1].splitlines()]
            self.assertEqual(table, [["from", "input", "echo.st", "almost.sts", "verdict"],
                                     [*name.split(), "3", "3", "three", "different"]])
            self.assertRegex(result.out, r"The programs differ on 1 of 3 (cases|lines)\.\n$")
            verbose = self.esokit("compare", "echo.st", "almost.sts", *words, "-v", stdin="1\n3\n5\n")
            self.assertEqual(len(verbose.out.split("\n\n")[1].splitlines()), 4)

    def test_the_json_keeps_its_keys_and_adds_the_cases(self) -> None:
        plain = self.compare("echo.st", "almost.sts", stdin="3\n", status=1)
        report = self.compare("echo.st", "almost.sts", "--cases", "cases.test", status=1)
        self.assertEqual(set(report) - set(plain), {"cases", "differing", "skipped"})
        self.assertEqual([(case["name"], case["input"], case["result"]) for case in report["cases"]],
                         [("cases.test:1", "1\n", "same"), ("cases.test:5", "3\n", "different"), ("cases.test:9", "5\n", "same")])
        self.assertEqual([run["stdout"] for run in report["runs"]], ["3", "three"])
        self.compare("echo.st", "almost.sts", "--cases", "cases.test:9", status=0)

    def test_lines_are_read_however_they_were_saved(self) -> None:
        self.write("cat.pipe", CAT)
        for stdin in (b"a\n\nb c", b"\xef\xbb\xbfa\r\n\r\nb c\r\n", "a\r\n\r\nb c".encode("utf-16")):
            report = self.compare("cat.pipe", "cat.pipe", "--each-line", stdin=stdin, status=0)
            self.assertEqual([case["runs"][1]["stdout"] for case in report["cases"]], ["a\n", "\n", "b c\n"])

    def test_more_cases_than_descriptors_keep_their_order(self) -> None:
        lines = "".join(f"{number}\n" for number in range(150))
        done = subprocess.run(["sh", "-c", 'ulimit -n 100 && exec "$0" "$@"', ESOKIT, "compare", "echo.st", "echo.st",
                               "--each-line", "-j3", "--format", "json"], input=lines.encode(), cwd=self.folder, capture_output=True)
        self.assertEqual("".join(case["input"] for case in json.loads(done.stdout)["cases"]), lines)

    def test_a_case_that_hangs_or_fails_does_so_alone(self) -> None:
        self.write("picky.sts", 'local line (stdin-read 1)\nif (== $line "3") {loop 1 {pass 0}}\n'
                                'if (== $line "5") {pass $missing}\nstdout-write $line\n')
        words = ("echo.st", "picky.sts", "--cases", "cases.test", "--max-steps", "1000")
        self.assertEqual([case["verdict"] for case in self.compare(*words, status=1)["cases"]], ["same", "different", "different"])
        text = self.esokit("compare", *words).out
        self.assertRegex(text, r"cases.test:9 +5 +5 +\(status 1\) +different")
        self.assertIn("picky.sts: ended with status 4 on cases.test:5, and did not succeed on 1 more\n", text)

    def test_a_run_among_many_gives_what_it_gives_alone(self) -> None:
        actions = ["print a", "exit 7", "print a; pass $missing", 'eval "("', 'file-read "x"', "sleep 0.2; print a",
                   'local text x; loop (< (sizeof $text) 9000) {set $text (string $text $text)}; print $text',
                   "loop 1 {print flood}"]
        self.write("a.sts", "eval (stdin-read 1)\n")
        words = ("a.sts", "a.sts", "--max-output", "20K")
        report = self.compare(*words, "--each-line", stdin="\n".join(actions), status=0)
        self.assertEqual(len(report["cases"]), len(actions))
        for case in report["cases"]:
            alone = self.compare(*words, stdin=case["input"], status=0)
            for key in ("end", "status", "output_bytes", "stdout", "stderr", "verdict"):
                self.assertEqual(case["runs"][1][key], alone["runs"][1][key], case["input"])

    def test_a_run_with_effects_is_never_repeated(self) -> None:
        self.write("a.sts", 'file-append "log" x\nsleep 0.2\n')
        self.compare("a.sts", "a.sts", "--each-line", "--no-sandbox", stdin="1\n", status=0)
        self.assertEqual((self.folder / "log").read_text(), "xx")

    def test_failing_alike_is_said_and_passes_if_the_programs_started(self) -> None:
        words = ("echo.st", "echo.st", "--each-line")
        self.assertEqual(self.compare(*words, stdin="1\nx\n", status=0)["verdict"], "failed")
        self.assertRegex(self.esokit("compare", *words, stdin="1\nx\n").out, r"(?s)line 2 +x .* failed\n.*On 1 of 2 lines every run failed")
        self.write("broken.pipe", "(")
        self.assertEqual(self.compare("broken.pipe", "broken.pipe", "--cases", "cases.test", status=1)["verdict"], "failed")

    def test_long_outputs_are_shown_where_they_part(self) -> None:
        self.write("cat.pipe", CAT)
        text = self.esokit("compare", "cat.pipe", "echo.st", "--each-line", stdin="7" * 500 + "\n").out
        self.assertIn("line 1, input " + "7" * 37 + "...: different\n  The outputs first differ at line 1, column 501", text)
        text = self.esokit("compare", "cat.pipe", "cat.pipe", "--each-line", "-v", stdin="7" * 500 + "\n").out
        self.assertIn("  cat.pipe | " + "7" * 37 + "...\n", text)

    def test_a_case_brings_its_words_its_dialect_and_its_fixtures(self) -> None:
        self.write("s/words.files/data", "kept")
        self.write("s/words.test", "@args one\n---\n===\n@args two\n@dialect original\n---\n")
        self.write("a.sts", 'print (get $args 0) (file-read "data")\npass 0\n')
        report = self.compare("a.sts", "a.sts", "--cases", "s/words.test", "--no-sandbox", "--steps", status=0)
        self.assertEqual([case["runs"][0]["stdout"] for case in report["cases"]], ["one kept\n", "two kept \n"])
        self.assertTrue(all(case["runs"][0]["steps"] > 2 for case in report["cases"]))
        self.assertIn("--no-sandbox", self.esokit("compare", "a.sts", "a.sts", "--cases", "s/words.test").err)

    def test_one_program_names_the_quirks_and_the_inputs_that_show_them(self) -> None:
        self.write("first.pipe", "<>")
        self.write("text.test", "a\n---\n===\n😀\n---\n")
        for words in (["--each-line"], ["--cases", "text.test"]):
            report = self.compare("first.pipe", *words, stdin="a\n😀\n", status=1)
            self.assertEqual([report["depends_on"], *(case["depends_on"] for case in report["cases"])],
                             [["utf16-input"], [], ["utf16-input"]])
            text = self.esokit("compare", "first.pipe", *words, stdin="a\n😀\n").out
            self.assertRegex(text, "input +no quirk +utf16-input +all quirks +verdict\n")
            self.assertIn("  utf16-input (on 1): ", text)

    def test_another_implementation(self) -> None:
        self.write("first.pipe", "<>")
        self.write("text.test", "a\n---\n===\n😀\n---\n===\n@flags --no-optimize\n---\n")
        self.write("other", f'#!/bin/sh\nexec {shlex.quote(str(ESOKIT))} --quirk utf16-input "$@"\n').chmod(0o755)
        for words, skipped in ((["--each-line"], 0), (["--cases", "text.test"], 1),
                               (["--cases", "text.test", "--forward=--no-optimize"], 0)):
            report = self.compare("first.pipe", "--against", "./other {}", *words, stdin="a\n😀\n", status=1)
            self.assertEqual((report["differing"], report["skipped"], report["matching_quirks"]), (1, skipped, ["utf16-input"]))

    def test_ctrl_c_keeps_what_was_found(self) -> None:
        os.mkfifo(self.folder / "reached")
        self.write("input", "1\n2\n")
        command = "read n; test $n = 2 && echo > reached && sleep 1000; printf wrong # {}"
        with subprocess.Popen(["env", "--default-signal", ESOKIT, "compare", "echo.st", "--each-line", "--input", "input",
                               "--timeout", "1000", "--against", command],
                              cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            (self.folder / "reached").read_text()
            run.send_signal(signal.SIGINT)
            output, errors = run.communicate(timeout=PATIENCE)
        self.assertEqual(run.returncode, -signal.SIGINT)
        self.assertRegex(output.decode(), r"line 1 +1 +1 +wrong +different")
        self.assertIn(b"1 of 2 inputs had been compared", errors)

    def test_wrong_usage(self) -> None:
        self.write("malformed.test", "no divider\n")
        self.write("flagged.test", "@flags --sandbox\n---\n")
        for words, cause in [(["--each-line"], "the input is empty"), (["--cases", "missing.test"], "No such file"),
                             (["--cases", "malformed.test"], "malformed.test:1:1: error"),
                             (["--cases", "cases.test", "--each-line"], "--each-line does not apply"),
                             (["--cases", "cases.test", "--input", "echo.st"], "--input does not apply"),
                             (["--cases", "cases.test", "-j0"], "at least one"),
                             (["--cases", "cases.test", "--against", "./missing {}"], "cannot start"),
                             (["--cases", "flagged.test", "--against", "cat"], "every case was skipped")]:
            with self.subTest(words):
                result = self.esokit("compare", "echo.st", *words)
                self.assertEqual((result.status, result.out), (2, ""))
                self.assertIn(cause, result.err)
