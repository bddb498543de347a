"""`esokit compare`."""
import json
from typing import Any

from harness import CliTest

CAT = "[<>?]"


class CompareTest(CliTest):
    def compare(self, *words: str, status: int, stdin: str | bytes = b"") -> Any:
        result = self.esokit("compare", "--format", "json", *words, stdin=stdin)
        self.assertEqual(result.status, status, result.out + result.err)
        report = json.loads(result.stdout.decode())
        self.assertEqual(report["agree"], status == 0)
        return report


class Programs(CompareTest):
    def test_each_gets_the_same_input(self) -> None:
        self.write("a.pipe", CAT)
        self.write("b.sts", "stdout-write (stdin-read 3)\n")
        self.write("input", "abc")
        for report in (self.compare("a.pipe", "b.sts", stdin="abc", status=0),
                       self.compare("a.pipe", "b.sts", "--input", "input", stdin="not this", status=0)):
            self.assertEqual([(run["language"], run["size_bytes"], run["status"], run["output_bytes"])
                              for run in report["runs"]], [("pipe", 5, 0, 3), ("sts", 28, 0, 3)])

    def test_the_first_difference_is_shown(self) -> None:
        self.write("all.pipe", CAT)
        self.write("gap.pipe", "<><><><[<>?]")
        words = ("all.pipe", "gap.pipe")
        place = self.compare(*words, stdin="a\né\tb", status=1)["runs"][1]["first_difference"]
        self.assertEqual((place["line"], place["column"], place["offset"]), (2, 2, 4))
        text = self.esokit("compare", *words, stdin="a\né\tb").out
        self.assertIn("  all.pipe | é\\tb<end of output>\n  gap.pipe | éb<end of output>\n           |  ^\n", text)
        self.assertTrue(text.endswith("The programs differ.\n"))

    def test_short_outputs_are_shown_side_by_side(self) -> None:
        self.write("in/a.sts", 'print 1; print ""; print "two "\n')
        self.write("in/b.sts", "stdout-write 1\n")
        self.write("in/c.pipe", "")
        self.assertIn("The outputs:\n  a.sts  | b.sts | c.pipe\n  1      | 1     | (nothing)\n         |       |\n  two \\n |       |\n",
                      self.esokit("compare", "in/a.sts", "in/b.sts", "in/c.pipe").out)
        self.assertIn("  a.sts | a.sts\n  1     | 1\n        |\n  two·  | two·\n", self.esokit("compare", "in/a.sts", "in/a.sts").out)
        self.write("cat.pipe", CAT)
        self.assertIn("  cat.pipe | " + "x" * 90 + "\n", self.esokit("compare", "cat.pipe", "cat.pipe", stdin="x" * 90).out)
        self.assertNotIn("The outputs", self.esokit("compare", "cat.pipe", "cat.pipe", stdin="x\n" * 90).out)

    def test_the_status_is_part_of_the_result(self) -> None:
        self.write("a.pipe", "")
        self.write("b.pipe", "(")
        result = self.esokit("compare", "a.pipe", "b.pipe")
        self.assertEqual(result.status, 1)
        self.assertIn("b.pipe: ended with status 3\n  b.pipe:1:1: error:", result.out)

    def test_steps_are_counted_on_request(self) -> None:
        self.write("a.pipe", "+++")
        self.write("b.pipe", "+ + + + +")
        self.assertNotIn("steps", self.compare("a.pipe", "b.pipe", status=0)["runs"][0])
        self.assertEqual([run["steps"] for run in self.compare("a.pipe", "b.pipe", "--steps", status=0)["runs"]], [3, 5])

    def test_runs_that_do_not_finish_never_agree(self) -> None:
        self.write("a.pipe", "[]")
        report = self.compare("a.pipe", "a.pipe", "--timeout", "0.1", "--steps", status=1)
        self.assertEqual(report["result"], "unknown")
        self.assertEqual((report["runs"][0]["end"], report["runs"][0]["steps_complete"]), ("timeout", False))

    def test_endless_programs_can_be_compared_up_to_a_limit(self) -> None:
        self.write("a.pipe", "+[>]")
        self.write("b.pipe", "+[>>]")
        self.assertEqual(self.compare("a.pipe", "b.pipe", "--max-output", "1K", status=0)["runs"][1]["output_bytes"], 1024)
        self.assertEqual(self.compare("a.pipe", "b.pipe", "--max-output", "1K", status=0)["verdict"], "unknown")
        self.assertTrue(self.esokit("compare", "a.pipe", "b.pipe", "--max-output", "1K").out.endswith("is unknown.\n"))

    def test_runs_that_reach_a_limit_never_agree(self) -> None:
        self.write("a.sts", "stdout-write same; function f {f; pass 1}; f; print a\n")
        self.write("b.sts", "stdout-write same; print more; function f {f; pass 1}; f; print b\n")
        for limit in (["--max-depth", "50"], ["--max-steps", "50"], ["--max-memory", "4M", "--max-output", "1K"]):
            for words in (["a.sts", "a.sts"], ["a.sts", "b.sts"], ["a.sts"], ["a.sts", "--against", "printf same; false {}"]):
                with self.subTest(words + limit):
                    report = self.compare(*words, *limit, status=1)
                    self.assertEqual((report["result"], report["verdict"]), ("unknown", "unknown"))

    def test_programs_that_both_fail_do_not_agree(self) -> None:
        for first, second, status in [("print (", "print }", 1), ("print a; + 1 x", "print a; print $missing", 0),
                                      ("+ 1 x", "print $missing", 0), ('print a; eval "("', 'print a; eval "}"', 0)]:
            self.write("a.sts", first)
            self.write("b.sts", second)
            self.assertEqual(self.compare("a.sts", "b.sts", status=status)["verdict"], "failed")
            for words in (["a.sts", "b.sts"], ["a.sts", "--against", "false {}"]):
                self.assertNotIn("agree", self.esokit("compare", *words).out)
            self.assertTrue(self.esokit("compare", "a.sts", "b.sts").out.endswith("Both runs failed, after the same output.\n"))

    def test_a_status_that_the_program_chose_is_no_failure(self) -> None:
        for status in (1, 3, 4):
            self.write("a.sts", f"exit {status}")
            self.assertEqual(self.compare("a.sts", "a.sts", status=0)["verdict"], "same")

    def test_peak_memory_is_each_run_s_own(self) -> None:
        self.write("nothing.pipe", "")
        self.write("big.pipe", "+[#>]")
        runs = self.compare("nothing.pipe", "big.pipe", "nothing.pipe", "--max-output", "8M", status=1)["runs"]
        before, big, after = (run["peak_memory_bytes"] for run in runs)
        self.assertGreater(big, before + (8 << 20))
        self.assertLess(after, before + (4 << 20))

    def test_the_sandbox_is_on_unless_turned_off(self) -> None:
        self.write("a.sts", 'file-write "made" "x"\n')
        result = self.esokit("compare", "a.sts", "a.sts", "--steps")
        self.assertIn("--no-sandbox", result.err)
        self.assertFalse((self.folder / "made").exists())
        self.compare("a.sts", "a.sts", "--no-sandbox", status=0)
        self.assertTrue((self.folder / "made").exists())

    def test_wrong_usage(self) -> None:
        self.write("a.pipe", CAT)
        self.write("a.txt", CAT)
        for words, cause in [
            (["--steps"], "name the programs"),
            (["a.pipe", "missing.pipe"], "missing.pipe"),
            (["a.pipe", "a.txt"], "unknown extension"),
            (["-", "-l", "pipe"], "not a regular file"),
            (["a.pipe", "--input", "missing"], "No such file"),
            (["a.pipe", "--input", "."], "folder"),
            (["a.pipe", "--dialect", "original"], "each quirk in turn"),
            (["a.pipe", "--arg", "x"], "take no arguments"),
            (["a.pipe", "a.pipe", "--against", "cat"], "one program"),
            (["a.pipe", "--against", "./missing {}"], "cannot start"),
        ]:
            with self.subTest(words):
                result = self.esokit("compare", *words)
                self.assertEqual((result.status, result.out), (2, ""))
                self.assertIn(cause, result.err)


class Quirks(CompareTest):
    def test_a_result_that_depends_on_none(self) -> None:
        self.write("a.pipe", CAT)
        report = self.compare("a.pipe", stdin="x", status=0)
        self.assertEqual([run["name"] for run in report["runs"]], ["no quirk", "filler-counts", "utf16-input", "all quirks"])
        self.assertEqual(report["depends_on"], [])

    def test_the_quirk_is_named(self) -> None:
        self.write("a.pipe", "<! >")
        self.assertEqual(self.compare("a.pipe", stdin="x", status=1)["depends_on"], ["filler-counts"])
        self.assertIn("depends on 1 quirk:\n  filler-counts: ", self.esokit("compare", "a.pipe", stdin="x").out)

    def test_quirks_that_matter_only_together(self) -> None:
        # A second character is there only under one quirk, and is acted on only under the other.
        self.write("a.pipe", "<<! (?(-+>))")
        self.assertEqual(self.compare("a.pipe", stdin="😀", status=1)["depends_on"], ["filler-counts", "utf16-input"])

    def test_a_language_without_quirks(self) -> None:
        self.write("a.st", "e x\n")
        self.assertIn("Shtriped has no quirks", self.esokit("compare", "a.st").out)


class Implementations(CompareTest):
    def test_agreement(self) -> None:
        self.write("a $b.pipe", CAT)
        self.compare("a $b.pipe", "--against", "test -f {} && cat", stdin=b"x\xff", status=0)

    def test_any_failure_matches_one_of_ours(self) -> None:
        self.write("a.pipe", "(")
        self.compare("a.pipe", "--against", "false {}", status=0)
        self.compare("a.pipe", "--against", "true {}", status=1)
        self.compare("a.pipe", "--against", "kill -SEGV $$; : {}", status=1)

    def test_a_quirk_that_explains_the_difference_is_named(self) -> None:
        self.write("a.pipe", "<! >")
        words = ("a.pipe", "--against", "cat; : {}")
        report = self.compare(*words, stdin="x", status=1)
        self.assertEqual((report["matching_quirks"], report["matching_dialect"]), (["filler-counts"], "original"))
        self.compare(*words, "--dialect", "original", stdin="x", status=0)

    def test_an_error_is_not_put_down_to_a_quirk_that_gives_its_status(self) -> None:
        self.write("a.sts", "sqrt 1\n")
        report = self.compare("a.sts", "--against", "echo no sqrt >&2; false {}", status=1)
        self.assertEqual((report["matching_quirks"], report["matching_dialect"]), ([], None))
        self.write("a.sts", "sqrt 9\n")
        self.assertEqual(self.compare("a.sts", "--against", "false {}", status=1)["matching_quirks"], [])
        self.assertEqual(self.compare("a.sts", "--against", "exit 3 # {}", status=1)["matching_quirks"], ["exit-with-last-value"])

    def test_what_a_command_that_cannot_start_says_keeps_its_lines(self) -> None:
        self.write("a.pipe", CAT)
        result = self.esokit("compare", "a.pipe", "--against", "(echo no; echo never) >&2; exit 127 # {}")
        self.assertEqual([line.split()[-1] for line in result.err.splitlines()[1:]], ["says:", "no", "never"])
