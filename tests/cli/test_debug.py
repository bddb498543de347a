"""`esokit debug`, with piped commands and on a terminal."""
import re

from samples import SAMPLES, Sample
from terminal import CTRL_C, CTRL_D, UP, TerminalTest

PROMPT = "(esokit) "


class DebugTest(TerminalTest):
    def answers(self, words: list[str], *commands: str) -> list[str]:
        """The first stop, then the answer to each command. Refusals are kept in `self.refusals`."""
        result = self.esokit("debug", *words, stdin="".join(command + "\n" for command in commands))
        self.assertEqual(result.status, 0, result.err)
        self.refusals = result.err
        return re.split(rf"(?m)^{re.escape(PROMPT)}.*\n", result.out)

    def prepare(self, sample: Sample) -> list[str]:
        self.write(sample.file, sample.source)
        self.write("input.txt", sample.stdin)
        return ["--input", "input.txt", sample.file]


class Expressions(DebugTest):
    def test_print_changes_nothing(self) -> None:
        self.write("a.sts", "local n 3\nprint $n\n")
        answers = self.answers(["a.sts"], "step", "print * $n 2", "print ++ $n", "print (", "continue")
        self.assertEqual(answers[2:5], ["* $n 2 = 6\n", "++ $n = 4\n", ""])
        self.assertTrue(answers[5].startswith("3\n"))
        self.assertIn("never closed", self.refusals)

    def test_print_evaluates_in_the_selected_frame(self) -> None:
        self.write("a.sts", "function f n {\n    if $n {f (- $n 1)}\n    pass 0\n}\nf 2\n")
        self.assertEqual(self.answers(["a.sts"], "b 3", "c", "up 2", "p * $n 10")[4], "* $n 10 = 20\n")
        self.write("a.sah", "$m__f(i__n)\n\t if(i__n)\n\t \t m__f(i__n.-1) do\n\t do\n\t $i__x do\ndo\nm__f(2) do\n")
        self.assertEqual(self.answers(["a.sah"], "b 5", "c", "up 2", "p i__n.10")[4], "i__n.10 = 12\n")

    def test_conditions_and_watches(self) -> None:
        self.write("a.sts", "local n 0\nloop (< $n 9) {\n  ++ $n\n}\n")
        answers = self.answers(["a.sts"], "tbreak 3 if (> $n 1) == 1", "continue", "watch >= $n 5", "continue")
        self.assertIn("n = 2", answers[2])
        self.assertRegex(answers[4], "(?s)0 -> 1.*n = 5")


class InEveryLanguage(DebugTest):
    def test_break_continue_print_backtrace(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                show = f"print {sample.name}"
                _, _, first, one, frames, _, two, end = self.answers(
                    self.prepare(sample), f"break {sample.inner_line}", "continue", show, "backtrace", "c", show, "c")
                self.assertRegex(first, rf"Breakpoint 1 .*\n{sample.file}:{sample.inner_line}:")
                self.assertIn(f"{sample.name} = {sample.values[0]}", first)
                self.assertEqual([one, two], [f"{sample.name} = {value}\n" for value in sample.values])
                self.assertRegex(frames, rf"^#0 .*:{sample.inner_line}:\d+\n#1  top level .*:{sample.call_line}:\d+\n$")
                self.assertIn("exited with status 0", end)

    def test_going_back_shows_every_stop_again(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                stops = self.answers(self.prepare(sample), *["step"] * 9, *["back"] * 9)
                places = [stop[stop.index(sample.file):] for stop in stops]
                self.assertEqual(places[:9], places[:9:-1])

    def test_output_is_not_repeated(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                answers = self.answers(self.prepare(sample), "continue", "back 1000", "continue", "run")
                self.assertEqual([answer.startswith(sample.stdout + "\n") for answer in answers[1:]],
                                 [True, False, False, True])

    def test_next_stays_out_of_calls_and_finish_leaves_them(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                words = self.prepare(sample)
                self.assertNotIn(", in ", "".join(self.answers(words, *["next"] * 12)))
                _, _, inside, outside = self.answers(words, f"tbreak {sample.inner_line}", "c", "finish")
                self.assertIn(", in ", inside)
                self.assertNotIn(", in ", outside)

    def test_reverse_continue(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                answers = self.answers(self.prepare(sample), "c", f"b {sample.inner_line}", "rc", "rc", "rc")
                self.assertIn(f"{sample.name} = {sample.values[1]}", answers[3])
                self.assertIn(f"{sample.name} = {sample.values[0]}", answers[4])
                self.assertIn("Back at the first step", answers[5])

    def test_an_error_stops_for_inspection(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                self.write(sample.file, sample.failing)
                _, failed, value, _, before = self.answers([sample.file], "c", f"p {sample.name}", "step", "back")
                place = f"{sample.file}:{len(sample.failing.splitlines())}:"
                self.assertIn("failed with status 1", failed)
                self.assertEqual(value, f"{sample.name} = {sample.value_at_failure}\n")
                self.assertIn(place, self.refusals)
                self.assertIn("the program has failed", self.refusals)
                self.assertIn(place, before)

    def test_a_syntax_error_ends_at_once(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                self.assertEqual(self.esokit("debug", self.write(sample.file, sample.malformed)).status, 3)

    def test_ctrl_c_pauses_and_the_run_goes_on(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                terminal = self.terminal("debug", self.write(sample.file, sample.endless))
                terminal.expect(re.escape(PROMPT))
                terminal.type("continue\r")
                terminal.expect("\n0")
                terminal.type(CTRL_C)
                paused = terminal.expect(r"Interrupted\.\n.* step \d+.*\n")
                terminal.expect(re.escape(PROMPT))
                step = int(re.findall(r"step (\d+)", paused)[-1])
                self.assertIn(f"step {step + 1}", terminal.ask("s", PROMPT))
                terminal.type("quit\r")
                self.assertEqual(terminal.status(), 0)


class Commands(DebugTest):
    def test_functions_conditions_and_watches(self) -> None:
        words = self.prepare(SAMPLES[0])
        answers = self.answers(words, "b show if m > 7", "c", "info b", "delete", "watch n", "c")
        self.assertRegex(answers[2], r"(?s)in show.*m = 8")
        self.assertEqual(answers[3], "Breakpoint 1 at show if m > 7, hit 1 time\n")
        self.assertIn("Watchpoint 2 on n: 8 -> 9", answers[6])

    def test_a_library_is_entered_only_on_request(self) -> None:
        words = ["--stdlib", "-l", "shtriped", "-e", "+ 1 2 x\np x"]
        self.assertIn("<eval>:2:1: step 2", self.answers(words, "step")[1])
        _, _, hit, stepped, back = self.answers(words, "break +", "c", "step", "back")
        self.assertIn("<stdlib>/shtriped.st", hit)
        self.assertIn("<stdlib>/shtriped.st", stepped)
        self.assertIn("<eval>:1:1: step 1", back)

    def test_a_breakpoint_moves_to_the_next_code(self) -> None:
        self.write("a.sts", "if 1 {\n    print 1\n}\n\n# comment\nprint 2\n")
        self.assertEqual(self.answers(["a.sts"], "b 3")[1], "Breakpoint 1 at a.sts:6\n")

    def test_a_breakpoint_moves_past_code_that_is_no_step(self) -> None:
        self.write("a.sah", "p$\n\t $i__x do\n\t $m__a(p__s)\n\t \t p__s-i__x$1 do\n\t do\ndo\n$p__a do\np__a-m__a() do\n")
        self.write("a.sts", "print 1 \\\n    2\nprint 3\n")
        for file, asked, found in [("a.sah", 2, 4), ("a.sah", 3, 4), ("a.sah", 5, 7), ("a.sts", 2, 3)]:
            with self.subTest(f"{file}:{asked}"):
                _, answer, stop = self.answers([file], f"b {asked}", "c")
                self.assertEqual(answer, f"Breakpoint 1 at {file}:{found}\n")
                self.assertIn(f"\n{file}:{found}:", stop)

    def test_a_breakpoint_in_an_import_moves_when_the_file_comes(self) -> None:
        self.write("lib.sts", "pass 1\n# comment\npass 2\n")
        self.write("a.sts", "import lib.sts\n")
        self.assertRegex(self.answers(["a.sts"], "b lib.sts:2", "c")[2], r"at lib.sts:3\n.*lib.sts:3:1: step 3")

    def test_a_stop_shows_each_variable_once_and_hashmaps_by_key(self) -> None:
        self.write("a.sts", "import stdlib.sts\nglobal ages (hashmap ann 31 bob 7)\nglobal n 5\n"
                            "function inner n {\n    pass 0\n}\nfunction outer m {inner 2}\nouter 1\n")
        stop = self.answers(["a.sts"], "b 5", "c")[2]
        self.assertIn('ages = {"ann": 31, "bob": 7}', stop)
        self.assertEqual(sorted(re.findall(r"(\w+) = (\d*)", stop)),
                         [("ages", ""), ("inner", ""), ("m", "1"), ("n", "2"), ("n", "5"), ("outer", "")])

    def test_columns_and_scopes_in_pipe(self) -> None:
        stop = self.answers(["-l", "pipe", "-e", "+#(+#(+#!) -)"], "b 1:11", "c")[2]
        self.assertEqual(stop.splitlines()[1:], ["<eval>:1:12: step 10, in scope 1",
                                                 "    1 | +#(+#(+#!) -)",
                                                 "      |            ^",
                                                 "  register    pipe = 3",
                                                 "  scope 1     stack1 = [2]   cache = [3]",
                                                 "  top level   global = [1]"])

    def test_each_frame_has_its_own_variables(self) -> None:
        self.write("a.sts", "function count n {\n    if $n {count (- $n 1)}\n    pass 0\n}\ncount 2\n")
        answers = self.answers(["a.sts"], "b 3", "c", "p n", "up", "p $n", "up 9", "p n", "down", "p n")
        self.assertRegex(answers[2], r"(?s)n = 0.*#1 .*n = 1.*#2 .*n = 2")
        self.assertEqual(answers[3::2], ["n = 0\n", "$n = 1\n", "", "n = 2\n"])

    def test_list_marks_the_line_and_goes_on(self) -> None:
        self.write("a.pipe", "+\n" * 30)
        _, _, around, more, chosen = self.answers(["a.pipe"], "until 12", "list", "", "l 2,3")
        self.assertIn("=>   12 | +", around)
        self.assertEqual([re.findall(r"\d+", text)[::9] for text in (around, more)], [["7", "16"], ["17", "26"]])
        self.assertEqual(re.findall(r"\d+", chosen), ["2", "3"])

    def test_back_refuses_past_an_effect(self) -> None:
        for action in ('file-append log.txt "x"', "printf x >> log.txt"):
            with self.subTest(action):
                log = self.write("log.txt", "")
                self.write("a.sts", f"pass 1\npass 2\n{action}\npass 3\n")
                answers = self.answers(["a.sts"], "s", "back", "until 4", "back", "frame")
                self.assertIn("step 1", answers[2])
                self.assertIn("cannot go back past", self.refusals)
                self.assertIn("a.sts:4:1", answers[5])
                self.assertEqual(log.read_text(), "x")

    def test_back_works_after_a_limit(self) -> None:
        answers = self.answers(["--max-steps", "50", "-l", "pipe", "-e", "[+]"], "s 40", "c", "back 2")
        self.assertIn("failed with status 4", answers[2])
        self.assertIn("step 90", answers[3])

    def test_mistakes_are_explained_and_change_nothing(self) -> None:
        words = self.prepare(SAMPLES[0])
        for command, message in [("contniue", "did you mean `continue`"), ("ba", "ambiguous: back, backtrace"),
                                 ("back", "first step"), ("finish", "outermost"), ("step x", "not a whole number"),
                                 ("break 99", "no line 99"), ("delete 4", "no breakpoint 4"), ("p zz", "no `zz`"),
                                 ("b 4 if m", "a condition is"), ("frame 3", "no frame 3")]:
            with self.subTest(command):
                self.assertIn("step 2", self.answers(words, command, "step")[2])
                self.assertIn(message, self.refusals)

    def test_an_unreadable_input_is_wrong_usage(self) -> None:
        for path in ("missing.txt", ".", "-"):
            self.assertEqual(self.esokit("debug", "--input", path, "-l", "pipe", "-e", "+").status, 2)

    def test_editing_on_a_terminal(self) -> None:
        self.write("a.st", "e counter\ni counter\ni counter\ni counter\n")
        terminal = self.terminal("debug", "a.st")
        terminal.expect(re.escape(PROMPT))
        self.assertIn("step 2", terminal.ask("ste\t", PROMPT))
        self.assertIn("step 3", terminal.ask("", PROMPT))
        self.assertEqual(terminal.ask("p cou\t", PROMPT), "counter = 1\n")
        self.assertIn("step 4", terminal.ask(UP + UP, PROMPT))
        self.assertEqual(terminal.ask("print\tcounter", PROMPT), terminal.ask("print counter", PROMPT))
        terminal.type(CTRL_D)
        self.assertEqual(terminal.status(), 0)
