"""`esokit test`. To make a case misbehave at will, many tests run shell scripts with `--against 'sh {}'`."""
import json
import os
import pty
import shlex
import signal
import subprocess
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from harness import ESOKIT, PATIENCE, ROOT, CliTest, Result

CAT = "[<>?]"
SHELL = ("--against", "sh {}")
EVERY_BYTE = "printf '" + "".join(f"\\{byte:03o}" for byte in range(256)) + "]]>&\\357\\277\\276\\355\\240\\200'"


def is_running(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rsplit(") ", 1)[1][0] not in "ZX"
    except OSError:
        return False


class SuiteTest(CliTest):
    def case(self, program: str, source: str, cases: str | bytes) -> Path:
        self.write(program, source)
        return self.write(str(Path(program).with_suffix(".test")), cases)

    def run_suite(self, *words: str | Path, score: tuple[int, int]) -> Result:
        result = self.esokit("test", *words)
        self.assertEqual(result.out.splitlines()[-1:], [f"{score[0]} passed, {score[1]} failed"], result.out + result.err)
        self.assertEqual(result.status, 1 if score[1] else 0)
        return result

    def names(self, *words: str) -> list[str]:
        return [case["name"] for case in json.loads(self.esokit("test", "--format", "json", *words).out)["cases"]]

    def assert_ends(self, process: int) -> None:
        deadline = time.monotonic() + PATIENCE
        while is_running(process) and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertFalse(is_running(process))


class Running(SuiteTest):
    def test_a_failure_shows_a_diff_and_commands_that_repeat_it(self) -> None:
        self.case("it's here/cat.pipe", CAT, "a\n---\na\n===\n[-%\\ \t ]\n---\nb\n")
        result = self.run_suite(".", score=(1, 1))
        self.assertIn("cat.test:5: the output differs", result.out)
        self.assertIn("-   1 | b\n", result.out)
        self.assertIn("+   1 | -%\\\\ \\t·\n", result.out)

        def follow(label: str) -> bytes:
            command = result.out.split(label)[1].splitlines()[0]
            return subprocess.run(command, shell=True, cwd=self.folder, capture_output=True).stdout

        self.assertEqual(follow("  run: "), b"-%\\ \t \n")
        self.assertTrue(follow("  repeat: ").endswith(b"0 passed, 1 failed\n"))

    def test_a_case_that_hangs_crashes_or_floods_fails_alone(self) -> None:
        self.case("crash.pipe", "kill -SEGV $$", "---\n@failure\n")
        self.case("flood.pipe", "yes", "---\n@failure\n")
        self.case("noise.pipe", "yes >&2", "---\n")
        self.case("sound.pipe", "echo ok", "---\nok\n")
        result = self.run_suite(".", *SHELL, "--timeout", "100", score=(1, 3))
        for cause in ("crashed (Segmentation fault)", "flooded its output", "flooded its standard error"):
            self.assertIn(cause, result.out)
        self.assertLess(len(result.out), 5000)

        self.case("hang.pipe", "[]", "---\n@failure\n")
        self.assertIn("timed out after 0.2 s", self.run_suite("hang.test", "--timeout", "0.2", score=(0, 1)).out)

    def test_cases_run_at_the_same_time(self) -> None:
        os.mkfifo(self.folder / "meeting")
        self.case("a.pipe", f"echo met > {self.folder}/meeting", "---\n")
        self.case("b.pipe", f"cat {self.folder}/meeting", "---\nmet\n")
        self.run_suite(".", *SHELL, "-j", "2", score=(2, 0))

    def test_each_case_has_an_empty_folder_and_leaves_nothing_behind(self) -> None:
        script = f"ls -A; mkdir d; touch d/f; chmod 0 d; sleep 1000 >/dev/null 2>&1 & echo $! >> {self.folder}/ids"
        self.case("a.pipe", script, "---\n===\n---\n")
        (self.folder / "tmp").mkdir()
        result = self.esokit("test", "a.test", *SHELL, "-j1", env={"TMPDIR": "tmp"})
        self.assertEqual(result.out, "2 passed, 0 failed\n")
        self.assertEqual(os.listdir(self.folder / "tmp"), [])
        for process in (self.folder / "ids").read_text().split():
            self.assert_ends(int(process))

    def test_the_temporary_files_of_a_command_go_even_if_it_hangs(self) -> None:
        self.case("a.pipe", "+>", "---\n")
        (self.folder / "tmp").mkdir()
        made = self.folder / "made"
        for words in (["test", "a.test"], ["compare", "a.pipe"], ["shrink", "a.pipe"], ["hunt", "-l", "pipe"]):
            with self.subTest(words):
                made.write_text("")
                # A busy machine may not reach `mktemp` in time.
                for seconds in ("0.3", "3", "30"):
                    if not made.read_text():
                        self.esokit(*words, "--against", f"mktemp >> {made}; sleep 1000 # {{}}", "--timeout", seconds,
                                    env={"TMPDIR": "tmp"})
                self.assertTrue(made.read_text().startswith(f"{self.folder}/tmp/"))
                self.assertEqual(os.listdir(self.folder / "tmp"), [])

    def test_a_failure_explains_the_brackets_that_were_taken_away(self) -> None:
        for cases, hint in [("[1,2,3]\n---\n6\n", "so the program read `1,2,3`: to keep them, write `[[1,2,3]]`"),
                            ("[[1],[2]]\n---\n3\n", "write `[[[1],[2]]]`"),
                            ("[]\n---\n0\n", "read an empty line: to keep them, write `[[]]`"),
                            ("[[1]]\n---\n[1]\n", "line 3 only quote it, so the case expects `1`")]:
            self.case("a.pipe", CAT, cases)
            self.assertIn(hint, self.run_suite(".", score=(0, 1)).out)
        self.case("a.pipe", CAT, "[[1,2]]\n[---]\n---\n[ other ]\n")
        self.assertNotIn("brackets", self.run_suite(".", score=(0, 1)).out)

    def test_a_signal_ends_the_children_and_removes_their_folders(self) -> None:
        os.mkfifo(self.folder / "id")
        self.case("a.pipe", f"touch litter; sleep 1000 & echo $! > {self.folder}/id; wait", "---\n")
        (self.folder / "tmp").mkdir()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
            command = ["env", "--default-signal", "TMPDIR=tmp", ESOKIT, "test", ".", *SHELL, "--timeout", "1000"]
            with self.subTest(number), subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE,
                                                        stderr=subprocess.PIPE) as run:
                sleeper = int((self.folder / "id").read_text())
                run.send_signal(number)
                output, errors = run.communicate(timeout=PATIENCE)
                self.assertEqual((run.returncode, output), (-number, b""))
                self.assertIn(b"0 of 1 case had run", errors)
                self.assertEqual(os.listdir(self.folder / "tmp"), [])
                self.assert_ends(sleeper)

    def test_a_case_that_leaves_a_child_holding_its_output_passes(self) -> None:
        self.case("a.pipe", f"echo done; sleep 1000 & echo $! > {self.folder}/id", "---\ndone\n")
        self.run_suite(".", *SHELL, "--timeout", "60", score=(1, 0))
        self.assert_ends(int((self.folder / "id").read_text()))

    def test_a_failure_is_seen_with_sigchld_ignored(self) -> None:
        self.case("a.st", "p nope\n", "---\n")
        done = subprocess.run(["env", "--ignore-signal=CHLD", ESOKIT, "test", "."], cwd=self.folder, capture_output=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"expected success, but got status 1", done.stdout)

    def test_progress_shows_only_on_a_terminal(self) -> None:
        self.case("a.pipe", CAT, "---\n")
        self.assertEqual(self.run_suite(".", score=(1, 0)).err, "")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        done = subprocess.run([ESOKIT, "test", "."], cwd=self.folder, stdout=subprocess.PIPE, stderr=theirs)
        self.assertEqual(done.stdout, b"1 passed, 0 failed\n")
        self.assertIn(b"[0/1] 0 failed", os.read(ours, 4096))

    def test_a_case_keeps_its_own_dialect(self) -> None:
        self.case("a.pipe", "<! >", "x\n---\n===\nx\n---\n@dialect spec\n===\nx\n---\n@dialect original\nx\n")
        self.run_suite(".", "--no-optimize", score=(3, 0))
        self.assertIn("(case 1)", self.run_suite(".", "--dialect", "original", score=(2, 1)).out)

    def test_statuses_and_messages_are_checked(self) -> None:
        self.case("a.pipe", "(", "---\n@failure\n===\n---\n@exit 3\n@stderr a.pipe:1:1\n")
        self.run_suite(".", score=(2, 0))
        self.case("a.pipe", "(", "---\n===\n---\n@exit 1\n===\n---\n@failure\n@stderr other words\n")
        self.run_suite(".", score=(0, 3))

    def test_a_bad_flag_is_not_the_failure_that_a_case_expects(self) -> None:
        self.case("a.pipe", CAT, "---\n@flags --no-such-flag\n@failure\n")
        self.assertIn("never ran", self.run_suite(".", score=(0, 1)).out)

    def test_flags_and_arguments_reach_the_program(self) -> None:
        self.write("s/lib/word.sts", "global word found\n")
        self.case("s/a.sts", "import word.sts\nprint $word (get $args 0) (get $args 1)\n",
                  "---\n@flags -I lib\n@args 'a  b' --help\nfound a  b --help\n")
        self.write("s/second.st", "t x\n")
        self.write("s/third.st", "p x\n")
        self.case("s/first.st", "e x\n", "7\n---\n@args second.st third.st\n7\n")
        self.run_suite("s", score=(2, 0))


class Choosing(SuiteTest):
    def test_filters_and_shards(self) -> None:
        for name in ("a/one", "a/two", "b/three"):
            self.case(f"s/{name}.pipe", CAT, "---\n===\n---\n")
        everything = self.names("s")
        self.assertEqual(len(everything), 6)
        self.assertEqual(self.names("s", "--filter", "a/t"), everything[2:4])
        self.assertEqual(self.names("s", "--filter", "b/*.test", "--filter", "one"), everything[:2] + everything[4:])
        shards = [self.names("s", "--shard", f"{number}/4") for number in (1, 2, 3, 4)]
        self.assertEqual(sorted(sum(shards, [])), everything)
        self.assertEqual([len(shard) for shard in shards], [2, 2, 1, 1])
        self.assertIn("shard is empty", self.run_suite("s", "--shard", "7/7", score=(0, 0)).err)

    def test_the_forms_of_a_path(self) -> None:
        self.write("s/A.PIPE", CAT)
        self.write("s/A.TEST", "---\n===\n$$ note\n---\n")
        os.symlink("..", self.folder / "s" / "loop")
        both = ["s/A.PIPE (case 1)", "s/A.PIPE (case 2)"]
        self.assertEqual(self.names("s", "./s/", "s/A.TEST"), both)
        self.assertEqual(self.names("s/A.PIPE"), both)
        self.assertEqual(self.names("s/A.TEST:4"), both[1:])

    def test_programs_of_one_name_share_their_cases(self) -> None:
        self.write("a.sts", "print other")
        test = self.case("a.pipe", CAT, "x\n---\nx\n")
        self.assertIn("FAIL ./a.sts", self.run_suite(".", score=(1, 1)).out)
        self.assertIn("disagree", self.run_suite(".", "--update", score=(1, 1)).out)
        self.assertEqual(test.read_text(), "x\n---\nx\n")

    def test_testignore(self) -> None:
        self.write("s/.testignore", "\ufeff*.md\r\n# a comment\r\nslow*\r\nold/\r\n/deep/one.test\r\n*.sts\r\n")
        for name in ("kept.pipe", "one.pipe", "deep/kept.pipe", "deep/one.pipe", "deep/slow.pipe", "old/a.pipe", "b.sts"):
            self.case(f"s/{name}", CAT, "---\n")
        self.assertEqual(self.names("s"), ["s/kept.pipe", "s/one.pipe", "s/deep/kept.pipe"])
        self.assertEqual(self.names("s/deep"), ["s/deep/kept.pipe"])
        self.assertEqual(self.names("s/deep/slow.test"), ["s/deep/slow.pipe"])

    def test_nothing_passes_silently(self) -> None:
        self.case("good/a.pipe", CAT, "---\n")
        self.case("malformed/a.pipe", CAT, "---\n@sucess\n")
        self.write("orphan/a.test", "---\n")
        self.write("empty/a.pipe", CAT)
        for words, cause in [
            (["--verbose"], "name the tests"),
            (["good", "malformed"], "malformed/a.test:2:1: error: unknown directive"),
            (["good", "orphan"], "has no program"),
            (["good", "empty"], "no tests in `empty`"),
            (["empty/a.pipe"], "no `a.test` beside it"),
            (["missing"], "No such file"),
            (["good/a.test:9"], "no case at line 9"),
            (["good", "--filter", "zebra"], "no tests match"),
            (["good", "--shard", "0/2"], "K/N"),
            (["good", "--shard", "3/2"], "K/N"),
            (["good", "-j", "0"], "at least one"),
            (["good", "--against", "cat {}", "--no-optimize"], "cannot reach"),
        ]:
            with self.subTest(words):
                result = self.esokit("test", *words)
                self.assertEqual((result.status, result.out), (2, ""))
                self.assertIn(cause, result.err)


class Formats(SuiteTest):
    def setUp(self) -> None:
        super().setUp()
        self.case("a <&\"> # TODO\n\udcff.pipe", f"{EVERY_BYTE}; {EVERY_BYTE} >&2", "---\n")
        self.case("b.pipe", "true", "---\n===\n---\n@flags --stdlib\n")

    def report(self, form: str) -> bytes:
        result = self.esokit("test", ".", *SHELL, "--format", form)
        self.assertEqual(result.status, 1)
        return result.stdout

    def test_tap(self) -> None:
        lines = self.report("tap").decode().splitlines()
        self.assertEqual([line for line in lines if not line.startswith("# ")], [
            "TAP version 13", "1..3", 'not ok 1 - ./a <&"> \\# TODO\\\\n\\\\xff.pipe', "ok 2 - ./b.pipe (case 1)",
            "ok 3 - ./b.pipe (case 2) # SKIP needs esokit's --stdlib"])
        self.assertEqual(lines[-1], "# 1 passed, 1 failed")

    def test_junit(self) -> None:
        root = ElementTree.fromstring(self.report("junit"))
        self.assertEqual([root.get(count) for count in ("tests", "failures", "skipped")], ["3", "1", "1"])
        self.assertEqual([[child.tag for child in case] for case in root.iter("testcase")], [["failure"], [], ["skipped"]])

    def test_json(self) -> None:
        report = json.loads(self.report("json").decode())
        self.assertEqual([report[count] for count in ("passed", "failed", "skipped")], [1, 1, 1])
        self.assertEqual([case["result"] for case in report["cases"]], ["failed", "passed", "skipped"])
        self.assertEqual(report["cases"][0]["stdout"][:129], "".join(map(chr, range(128))) + "\ufffd")


class Updating(SuiteTest):
    def test_it_rewrites_the_failing_cases_and_keeps_the_rest(self) -> None:
        before = "$$ first\r\n[@a]\r\n---\r\n$$ inside\r\nstale\r\n===\r\nb\r\n---\r\n[b]\r\n"
        real = self.write("store/real", before.encode("utf-16"))
        real.chmod(0o640)
        self.write("a.pipe", CAT)
        os.symlink(real, self.folder / "a.test")
        self.assertIn("1 updated", self.run_suite(".", "--update", score=(2, 0)).out)
        self.assertEqual(real.read_bytes(), before.replace("stale", "[@a]").encode("utf-16"))
        self.assertEqual(real.stat().st_mode & 0o777, 0o640)
        self.assertEqual(os.listdir(real.parent), ["real"])

        identity = real.stat().st_ino
        self.run_suite(".", "--update", score=(2, 0))
        self.assertEqual(real.stat().st_ino, identity)

    def test_it_names_each_case_that_now_expects_a_failure(self) -> None:
        cases = "1\n---\nstale\n===\n[1,2]\n---\n3\n===\nx\n---\n@exit 3\n"
        self.case("a.st", "e x\nt x\np x\n", cases)
        lines = self.run_suite("a.test", "--update", score=(3, 0)).out.splitlines()
        [named] = [line for line in lines if "now expects a failure" in line]
        self.assertRegex(named, r"^a.test:5 expected success, and now expects a failure: .*1,2")
        self.assertIn("write `[[1,2]]`", lines[1])

        self.write("a.test", cases)
        result = self.esokit("test", "a.test", "--update", "--format", "json")
        self.assertEqual([case["now_expects_failure"] for case in json.loads(result.out)["cases"]], [False, True, False])
        self.assertIn(named, result.err)

    def test_it_leaves_the_cases_that_were_not_chosen(self) -> None:
        test = self.case("a.pipe", CAT, "a\n---\n===\nb\n---\n")
        self.run_suite("a.test:4", "--update", score=(1, 0))
        self.assertEqual(test.read_text(), "a\n---\n===\nb\n---\nb\n")

    def test_it_refuses_what_it_cannot_record(self) -> None:
        for script, cause in [("printf 'a\\r'", "carriage return"), ("kill -ABRT $$", "ends by itself")]:
            test = self.case("a.pipe", script, "---\nold\n")
            self.assertIn(cause, self.run_suite(".", "--update", *SHELL, score=(0, 1)).out)
            self.assertEqual(test.read_text(), "---\nold\n")

    def test_it_does_not_overwrite_an_edit_made_meanwhile(self) -> None:
        test = self.case("a.pipe", f"echo new; echo edit >> {self.folder}/a.test", "---\n")
        self.assertIn("changed while", self.run_suite(".", "--update", *SHELL, score=(0, 1)).out)
        self.assertEqual(test.read_text(), "---\nedit\n")


class Against(SuiteTest):
    def test_names_and_arguments_arrive_as_single_words(self) -> None:
        name = "a b'c\"d $(echo x) `echo y`; *{}.sts"
        self.case(name, "", f"---\n@args '$HOME x' ''\n<{self.folder}/{name}><$HOME x><>\n")
        for placeholder in ("{}", "'{}'", '"{}"', ""):
            self.run_suite(".", "--against", f"printf '<%s>' {placeholder}", score=(1, 0))

    def test_the_command_may_name_files_from_where_it_was_typed(self) -> None:
        self.case("s/a.pipe", "", "x\n---\nx\n")
        self.write("my interpreter", "#!/bin/sh\ncat\n").chmod(0o755)
        for command in ("'./my interpreter' {}", "sh my\\ interpreter {}"):
            self.run_suite("s", "--against", command, score=(1, 0))

    def test_a_missing_command_is_not_the_failure_that_a_case_expects(self) -> None:
        self.case("a.pipe", "", "---\n@failure\n")
        self.assertIn("could not be started", self.run_suite(".", "--against", "./missing {}", score=(0, 1)).out)

    def test_what_is_skipped_or_relaxed_is_counted(self) -> None:
        self.case("a.pipe", "exit 9", "---\n@exit 3\n@stderr ours\n===\n---\n@flags --stdlib\n===\n---\n@dialect original\n")
        self.assertEqual(self.run_suite(".", *SHELL, score=(1, 0)).out.splitlines()[:-1], [
            "1 skipped: is for the original dialect", "1 skipped: needs esokit's --stdlib",
            "1 of the passes had another status or message than esokit's, which --strict would fail"])
        self.run_suite(".", *SHELL, "--strict", score=(0, 1))
        self.run_suite(".", *SHELL, "--dialect", "original", score=(1, 1))
        self.assertEqual(self.esokit("test", "a.test:5", *SHELL).status, 2)

    def test_a_flag_that_the_command_knows_is_forwarded(self) -> None:
        self.case("a.st", "", f"---\n@flags --stdlib\n--stdlib {self.folder}/a.st\n===\n---\n@flags --stdlib --sandbox\n")
        result = self.run_suite(".", "--against", "echo {}", "--forward", "--stdlib", score=(1, 0))
        self.assertIn("1 skipped: needs esokit's --sandbox", result.out)

    def test_further_files_are_forwarded_by_name_or_by_a_glob(self) -> None:
        words = (ROOT / "tests/conformance/shtriped/files", "--against", shlex.quote(str(ESOKIT)))
        self.assertIn("2 skipped: needs several files", self.run_suite(*words, "--forward=first.st", score=(3, 0)).out)
        result = self.esokit("test", *words, "--forward=*.st", env={"XDG_CACHE_HOME": str(self.folder)})
        self.assertEqual(result.out, "5 passed, 0 failed\n")

    def test_the_library_can_come_as_a_file_before_the_others(self) -> None:
        self.write("s/first.st", "e x\n+ 2 3 x\n")
        self.case("s/a.st", "p x\n", "---\n@flags first.st --stdlib\n5\n")
        only_files = f"""sh -c 'for word; do test -f "$word" || exit; done; exec "$0" "$@"' {shlex.quote(str(ESOKIT))}"""
        words = ("test", "s", "--against", only_files, "--forward=first.st")
        self.assertIn("--forward=shtriped.st", self.esokit(*words).out)
        result = self.esokit(*words, "--forward=shtriped.st", env={"XDG_CACHE_HOME": str(self.folder)})
        self.assertEqual(result.out, "1 passed, 0 failed\n")

        self.assertIn("No such file", self.esokit(*words, "--forward=mine/shtriped.st").err)
        self.write("mine/shtriped.st", "e 2\ne 3\n+ a b\n a\n")
        self.assertIn("FAIL s/a.st", self.esokit(*words, "--forward=mine/shtriped.st").out)
