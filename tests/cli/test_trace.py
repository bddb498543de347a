"""`esokit trace`, with and without --profile."""
import json
import os
import signal
import string
import subprocess
from typing import Any

from harness import ESOKIT
from samples import SAMPLES
from terminal import CTRL_C, TerminalTest


def json_lines(text: str) -> list[Any]:
    return [json.loads(line) for line in text.splitlines()]


class Trace(TerminalTest):
    def test_text(self) -> None:
        result = self.esokit("trace", "-l", "pipe", "-e", "<#(^)~^>", stdin="a")
        self.assertEqual(result.out, "a")
        self.assertEqual([" ".join(line.split()) for line in result.err.splitlines()],
                         ["<eval>:1:1 < pipe = 97 'a'", "<eval>:1:2 # global = [97]", "<eval>:1:3 ( stack1 = []",
                          "<eval>:1:4 ^ pipe = 0", "<eval>:1:5 )", "<eval>:1:6 ~",
                          "<eval>:1:7 ^ pipe = 97 'a' global = []", '<eval>:1:8 > wrote "a"'])

    def test_a_line_for_each_step_that_the_limit_counts(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                self.write(sample.file, sample.source)
                result = self.esokit("trace", "--format", "json", sample.file, stdin=sample.stdin)
                self.assertEqual((result.status, result.out), (0, sample.stdout))
                steps = json_lines(result.err)
                self.assertEqual([step["step"] for step in steps], list(range(1, len(steps) + 1)))
                self.assertEqual("".join(step.get("output", "") for step in steps), sample.stdout)
                self.assertIn(sample.values[1], [step["changes"].get(sample.name) for step in steps])
                for limit, status in ((len(steps), 0), (len(steps) - 1, 4)):
                    self.assertEqual(self.esokit("--max-steps", str(limit), sample.file, stdin=sample.stdin).status, status)

    def test_a_return_does_not_report_the_callers_variables(self) -> None:
        self.write("a.st", "g\n e b\nf\n e a\n g\n h a\n e c\nf\n")
        steps = json_lines(self.esokit("trace", "--format", "json", "a.st").err)
        self.assertEqual([(step["source"], step["changes"]) for step in steps[3:7]],
                         [("e a", {"a": "0"}), ("g", {}), ("e b", {}), ("h a", {"a": None})])

    def changes(self, name: str, source: str) -> list[tuple[str, Any]]:
        steps = json_lines(self.esokit("trace", "--format", "json", self.write(name, source)).err)
        return [(step["source"], step["changes"]) for step in steps]

    def test_a_change_shows_under_every_name_that_reaches_it(self) -> None:
        self.assertIn(("++ $p", {"p": "2", "g": "2"}),
                      self.changes("a.sts", "local g 1\nfunction f p {++ $p; pass 0}\nf $g\n"))
        self.assertIn(("set (get $a 0) 7", {"a": "[7 2]", "b": "[7 2]"}),
                      self.changes("a.sts", "local a (array 1 2)\nlocal b $a\npass 0\nset (get $a 0) 7\n"))
        self.assertEqual(self.changes("a.sts", "global (string a b) 1\n")[-1][1], {"ab": "1"})
        self.assertEqual(self.changes("a.sts", 'import stdlib.sts\nenum "a" b\n')[-1][1], {"a": "0", "b": "1"})
        source = "p$\n\t $i__x do\ndo\n$p__a do\n$p__b do\np__b$p__a do\np__b-i__x$5 do\n"
        self.assertEqual(self.changes("a.sah", source)[-1][1], {"p__a": "p{i__x$5}", "p__b": "p{i__x$5}"})

    def test_what_a_step_changes_after_its_call_returns_shows_under_every_name(self) -> None:
        source = ("p$\n\t $f__x do\ndo\n$f__h()\n\t $i__y do\ndo\n$f__g()\n\t __mr(f__h) do\n\t $i__y do\ndo\n"
                  "$m__f(p__a|p__b)\n\t p__a-f__x$f__g() do\n\t $i__z do\ndo\n$p__c do\nm__f(p__c|p__c) do\n")
        self.assertEqual([sorted(changes) for _, changes in self.changes("a.sah", source)[-2:]],
                         [["i__y", "p__a", "p__b", "p__c"], ["i__z"]])

    def test_a_step_looks_only_at_the_shared_names_that_were_used_last(self) -> None:
        source = "global z (array 0)\n" + "".join(f"global (string v {n}) $z\n" for n in range(200)) + "++ (get $z 0)\n"
        steps = self.changes("a.sts", source)
        self.assertEqual(steps[-3][1], {"v199": "[0]"})
        self.assertEqual(steps[-1][1], {name: "[1]" for name in ["z", *(f"v{n}" for n in range(137, 200))]})

    def test_many_variables_and_deep_calls_stay_within_the_memory_limit(self) -> None:
        names = [f"{a}{b}{c}" for a in "abcdefgh" for b in string.ascii_lowercase for c in string.ascii_lowercase]
        programs = {
            "a.st": "".join(f"e {name}\n" for name in names) + "f x\n f x x\n i x\nf aaa\n",
            "a.sts": "".join(f"global v{name} 0\n" for name in names) + "function f x {f $x; ++ $x}\nf $vaaa\n",
            "a.sah": "".join(f"$i__{name} do\n" for name in names) + "$m__f(i__x)\n\t m__f(i__x) do\ndo\nm__f(1) do\n",
        }
        for name, source in programs.items():
            for command in ("trace", "debug"):
                with self.subTest(f"{command} {name}"):
                    words = [ESOKIT, command, "--max-memory", "16M", "--max-depth", "1200", self.write(name, source)]
                    with open(self.write("commands", "continue\n")) as commands, open(self.folder / "log", "w") as log:
                        child = subprocess.Popen(words, stdin=commands, stdout=log, stderr=log)
                    _, child.returncode, usage = os.wait4(child.pid, 0)
                    self.assertIn("depth limit", (self.folder / "log").read_text())
                    self.assertLess(usage.ru_maxrss, 100 << 10)  # In KiB. A copy of the variables per call takes 500 MB.

    def test_errors_and_the_programs_own_messages_are_json_lines_too(self) -> None:
        self.write("a.sts", 'stderr-write "careful"\nprint $missing\n')
        result = self.esokit("trace", "--format", "json", "a.sts")
        lines = json_lines(result.err)
        self.assertEqual((result.status, lines[-1]["severity"], lines[-1]["line"]), (1, "error", 2))
        self.assertIn({"stderr": "careful"}, lines)

    def test_library_steps_are_shown_on_request(self) -> None:
        self.write("a.st", "+ 2 3 x\n")
        self.assertRegex(self.esokit("trace", "--stdlib", "a.st").err, r"^a.st:1:1 +\+ 2 3 x +x = 5\n$")
        self.assertIn("<stdlib>/shtriped.st:", self.esokit("trace", "--stdlib", "--library", "a.st").err)

    def test_ctrl_c_ends_an_endless_trace(self) -> None:
        terminal = self.terminal("trace", "-l", "pipe", "-e", "[+]")
        terminal.expect("pipe = 3\n")
        terminal.type(CTRL_C)
        terminal.expect("interrupted")
        self.assertEqual(terminal.status(), -signal.SIGINT)


class Profile(TerminalTest):
    def test_text(self) -> None:
        self.write("a.pipe", "###\nnothing\n[^:?];\n+\n")
        self.assertEqual(self.esokit("trace", "--profile", "a.pipe").err.splitlines(),
                         ["  steps  share  line | a.pipe",
                          "      3  18.8%     1 | ###",
                          "                   2 | nothing",
                          "*    13  81.2%     3 | [^:?];",
                          "      1   each    :1 | [",
                          "      3   each    :2 |  ^:?",
                          "      2   each    :5 |     ]",
                          "      1   each    :6 |      ;",
                          "      0   0.0%     4 | +",
                          "16 steps; * marks the hottest"])

    def test_a_step_that_never_ran_counts_0(self) -> None:
        for name, source in {"a.st": "f\n e x\n[comment]\n", "a.sts": "if 0 {\n  print 1\n}\n",
                             "a.sah": "if(no)\n\t $i__x do\ndo\n"}.items():
            with self.subTest(name):
                rows = self.esokit("trace", "--profile", self.write(name, source)).err.splitlines()[1:4]
                self.assertEqual([row[1:7].strip() for row in rows], ["1", "0", ""])
        result = self.esokit("trace", "--profile", "--format", "json", "-l", "sts", "-e", "if 0 {print 1}")
        self.assertEqual(json_lines(result.err)[0]["columns"], [{"column": 1, "each": 1}, {"column": 7, "each": 0}])

    def test_counts_agree_with_the_trace(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                self.write(sample.file, sample.source)
                words = ("trace", "--format", "json", sample.file)
                traced = [step["line"] for step in json_lines(self.esokit(*words, stdin=sample.stdin).err)]
                result = self.esokit("trace", "--profile", *words[1:], stdin=sample.stdin)
                self.assertEqual(result.out, sample.stdout)
                self.assertEqual([(row["source"], row["count"]) for row in json_lines(result.err)],
                                 [(line, traced.count(number)) for number, line in enumerate(sample.source.splitlines(), 1)])

    def test_a_stopped_run_is_profiled_with_its_imports(self) -> None:
        self.write("spin.sts", "loop 1 {pass 1}\n")
        self.write("a.sts", "import spin.sts\n")
        result = self.esokit("trace", "--profile", "--max-steps", "500", "a.sts")
        self.assertEqual(result.status, 4)
        self.assertRegex(result.err, r"\* +499 .*loop 1")
