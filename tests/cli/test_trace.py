"""`esokit trace`, with and without --profile."""
import json
import signal
from typing import Any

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
        self.write("a.pipe", "###\nnothing\n[^:?]\n")
        self.assertEqual(self.esokit("trace", "--profile", "a.pipe").err.splitlines(),
                         ["  steps  share  line | a.pipe",
                          "      3  20.0%     1 | ###",
                          "                   2 | nothing",
                          "*    12  80.0%     3 | [^:?]",
                          "15 steps; * marks the hottest"])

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
