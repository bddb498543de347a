"""`esokit repl`, on a terminal and with piped entries."""
import re
from dataclasses import dataclass

from terminal import CTRL_A, CTRL_C, CTRL_D, LEFT, UP, Terminal, TerminalTest

MORE = "... "


@dataclass
class Dialogue:
    language: str
    setup: list[str]
    block: list[str]  # One entry of several lines.
    query: str
    shown: str  # For the query, after the setup and the block.
    mistake: str
    endless: list[str]  # Prints 0, then never ends.

    @property
    def prompt(self) -> str:
        return f"{self.language}> "


DIALOGUES = [
    Dialogue("shtriped", ["e n", "e zero", "i n"], ["bump", " i n", "bump", ""], "p n", "2\n2\n", "i missing",
             ["hang", " spin", "  spin", " p zero", " spin", "hang", ""]),
    Dialogue("pipe", ["+#"], ["(+", "~#)"], "-", "pipe = 0   stack = [1, 2]\n", "]", ["-" + "+" * 48 + ">[]"]),
    Dialogue("sts", ["local n 1"], ["if 1 {", "  ++ $n", "}"], "pass $n", "2\n", "print $missing",
             ["print 0; loop 1 {pass 1}"]),
    Dialogue("sahutorepol", ["$S__ do", "$i__n do", "i__n$1 do"], ["if(i__n)", "\t i__n$2 do", "do"], "i__n", "2\n",
             "i__q$1 do", ["if(1)", "\t S__-m__w(0) do", "\t while(1)", "\t \t $i__x do", "\t do", "do"]),
]


class OnATerminal(TerminalTest):
    def start(self, language: str) -> Terminal:
        terminal = self.terminal("repl", "-l", language)
        terminal.expect(f"{language}> ")
        return terminal

    def converse(self, dialogue: Dialogue) -> Terminal:
        terminal = self.start(dialogue.language)
        for line in dialogue.setup:
            terminal.ask(line, dialogue.prompt)
        for line in dialogue.block[:-1]:
            terminal.ask(line, MORE)
        terminal.ask(dialogue.block[-1], dialogue.prompt)
        return terminal

    def test_state_survives_blocks_and_errors(self) -> None:
        for dialogue in DIALOGUES:
            with self.subTest(dialogue.language):
                terminal = self.converse(dialogue)
                self.assertIn("error", terminal.ask(dialogue.mistake, dialogue.prompt))
                self.assertEqual(terminal.ask(dialogue.query, dialogue.prompt), dialogue.shown)
                terminal.type(CTRL_D)
                self.assertEqual(terminal.status(), 0)

    def test_ctrl_c_stops_an_entry(self) -> None:
        for dialogue in DIALOGUES:
            with self.subTest(dialogue.language):
                terminal = self.converse(dialogue)
                for line in dialogue.endless[:-1]:
                    terminal.ask(line, MORE)
                terminal.type(dialogue.endless[-1] + "\r")
                terminal.expect("\n0")
                terminal.type(CTRL_C)
                terminal.expect("interrupted")
                terminal.expect(dialogue.prompt)
                self.assertEqual(terminal.ask(dialogue.query, dialogue.prompt), dialogue.shown)

    def test_ctrl_c_drops_an_unfinished_entry(self) -> None:
        for dialogue in DIALOGUES:
            with self.subTest(dialogue.language):
                terminal = self.converse(dialogue)
                terminal.ask(dialogue.endless[0] if dialogue.language == "shtriped" else dialogue.block[0], MORE)
                terminal.type("half a line" + CTRL_C)
                terminal.expect(re.escape("^C\n"))
                terminal.expect(dialogue.prompt)
                self.assertEqual(terminal.ask(dialogue.query, dialogue.prompt), dialogue.shown)

    def test_editing_history_and_completion(self) -> None:
        terminal = self.start("sts")
        terminal.ask("local greeting é😀; local green 1", "sts> ")
        self.assertEqual(terminal.ask("rint $greet\t" + CTRL_A + "p", "sts> "), "é😀\n")
        self.assertEqual(terminal.ask(UP + LEFT * 9 + "1 ", "sts> "), "1 é😀\n")
        terminal.type("print $gree\t")
        terminal.expect(re.escape("$green  $greeting\n"))
        terminal.expect(re.escape("print $gree"))
        self.assertEqual(terminal.ask("n", "sts> "), "1\n")
        self.assertEqual(self.start("sts").ask(UP * 3, "sts> ").count("$greeting"), 2)

    def test_a_paste_keeps_its_tabs(self) -> None:
        terminal = self.start("sts")
        for paste, shown in [("+ 1\t2", "3\n"), ("print pri\té", "pri é\n"), ('sizeof "pri\t\t"', "5\n"),
                             ("\x1b[200~print pri\t\x1b[201~", "pri\n")]:
            self.assertEqual(terminal.ask(paste, "sts> "), shown)
        terminal.type("print pri\t\rprint\tdone\r")
        terminal.expect("\npri\n(.|\n)*\ndone\n")

    def test_the_end_of_input_lasts_for_one_entry(self) -> None:
        terminal = self.start("pipe")
        for keys, shown in [(CTRL_D, "pipe = 0"), ("ab\r", "pipe = 10")]:
            terminal.type("-" + "+" * 63 + "><<<\r")
            terminal.expect(r"\n\?")
            terminal.type(keys)
            terminal.expect(shown)
            terminal.expect("pipe> ")

    def test_a_shtriped_call_does_not_wait_for_a_body(self) -> None:
        terminal = self.terminal("repl", "-l", "shtriped", "--stdlib")
        terminal.expect("shtriped> ")
        self.assertEqual(terminal.ask("* 6 7 x", "shtriped> "), "42\n")
        self.assertEqual(terminal.ask("x", "shtriped> "), "42\n")

    def test_the_program_reads_the_terminal(self) -> None:
        terminal = self.start("pipe")
        terminal.type("+" * 63 + "><#\r")
        terminal.expect(r"\n\?")
        terminal.type("A\r")
        terminal.expect(re.escape("pipe = 65 'A'   stack = [65]"))

    def test_sts_is_a_shell(self) -> None:
        self.write("inner/note.txt", "first\nsecond\n")
        terminal = self.start("sts")
        terminal.ask("cd inner", "sts> ")
        self.assertEqual(terminal.ask("pwd", "sts> "), f"{self.folder}/inner\n")
        self.assertEqual(terminal.ask("cat *.txt | tail -n 1", "sts> "), "second\n")
        self.assertEqual(terminal.ask("sizeof (file-read note.txt)", "sts> "), "13\n")
        self.assertEqual(terminal.ask("test -t 0 && test -t 1 && echo terminal", "sts> "), "terminal\n")
        terminal.type("cat note.txt -\r")
        terminal.expect("second\n")
        terminal.type(CTRL_C)
        terminal.expect("sts> ")
        terminal.type("exit 7\r")
        self.assertEqual(terminal.status(), 7)


class Piped(TerminalTest):
    def test_help_describes_names(self) -> None:
        for language, name in [("sts", "sizeof"), ("shtriped", "d"), ("pipe", "#"), ("sahutorepol", "m__w")]:
            with self.subTest(language):
                description = self.esokit("repl", "-l", language, stdin=f":help {name}\n").out.splitlines()[1]
                self.assertIn(description, self.esokit("repl", "-l", language, stdin=":help\n").out)
        session = self.esokit("repl", "-l", "sts", stdin="function twice n {* 2 $n}\n:help twice\n:help sizof\n")
        self.assertIn("twice n\n", session.out)
        self.assertIn("did you mean `sizeof`?", session.err)

    def test_there_are_no_prompts(self) -> None:
        for dialogue in DIALOGUES:
            with self.subTest(dialogue.language):
                lines = [*dialogue.setup, dialogue.mistake, *dialogue.block, dialogue.query]
                result = self.esokit("repl", "-l", dialogue.language, stdin="\r\n".join(lines))
                self.assertEqual(result.status, 0)
                self.assertTrue(result.out.endswith(dialogue.shown), result.out)
                self.assertNotIn(dialogue.prompt, result.out)
                self.assertEqual(result.err.count("error:"), 1)

    def test_each_entry_has_the_limits_to_itself(self) -> None:
        result = self.esokit("repl", "-l", "pipe", "--max-steps", "5", stdin="++++\n[+]\n+\n")
        self.assertEqual(result.out, "pipe = 4   stack = []\npipe = 7   stack = []\n")
        self.assertIn("step limit", result.err)

    def test_an_entry_cut_short_is_reported(self) -> None:
        self.assertIn("never closed", self.esokit("repl", "-l", "pipe", stdin="(+\n").err)

    def test_files_and_the_repls_own_commands(self) -> None:
        self.write("first.st", "e a\n")
        self.write("second file.st", "e b\n")
        result = self.esokit("repl", "first.st",
                             stdin=":load missing.st\n:load second file.st\n:state\n:reset\n:state\n:quit\ne c\n")
        self.assertEqual(re.findall("top level +(.*)", result.out), ["a = 0   b = 0", "a = 0"])
        self.assertIn("missing.st", result.err)

    def test_a_language_is_needed(self) -> None:
        result = self.esokit("repl")
        self.assertEqual(result.status, 2)
        self.assertIn("shtriped, pipe, sts, sahutorepol", result.err)
