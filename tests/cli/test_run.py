"""`esokit run`: choosing the program, wrong usage, and what reaches the streams."""
import subprocess

from harness import ESOKIT, EXTENSIONS, PATIENCE, ROOT, CliTest

HELLO = "Hello, World!\n"


class ChoosingTheProgram(CliTest):
    def test_run_is_the_default_and_the_extension_tells_the_language(self):
        for extension in EXTENSIONS:
            program = ROOT / "examples" / f"hello{extension}"
            for words in ([program], ["run", program]):
                result = self.esokit(*words)
                self.assertEqual((result.status, result.out, result.err), (0, HELLO, ""), words)

    def test_lang_takes_a_name_or_an_extension_and_beats_the_extension(self):
        self.write("one.pipe", "e x\ni x\np x\n")
        for name in ("shtriped", "st", ".st", "Shtriped"):
            self.assertEqual(self.esokit("--lang", name, "one.pipe").out, "1")

    def test_eval_takes_any_text(self):
        self.assertEqual(self.esokit("-l", "pipe", "-e", "[<>?]", stdin="cat").out, "cat")
        self.assertEqual(self.esokit("-l", "pipe", "-e", "-<>", stdin="x").out, "x")
        self.assertEqual(self.esokit("-l", "sts", "-e", "").status, 0)

    def test_a_dash_reads_the_program_from_standard_input(self):
        self.assertEqual(self.esokit("-l", "sts", "-", "word", stdin="print (get $args 0)").out, "word\n")

    def test_words_after_an_sts_script_are_its_own(self):
        self.write("args.sts", "print (get $args 0) (get $args 1) (get $args 2)")
        self.write("args.txt", "print (get $args 0)")
        self.assertEqual(self.esokit("--sandbox", "args.sts", "--help", "--", "[a,b]").out, "--help -- [a,b]\n")
        for language in (["-l", "sts"], ["-lsts"], ["--lang=sts"]):
            self.assertEqual(self.esokit(*language, "args.txt", "--version").out, "--version\n")

    def test_options_may_follow_the_files_of_other_languages(self):
        self.write("a.st", "p 42\n")
        self.assertEqual(self.esokit("a.st", "--stdlib").out, "42")

    def test_a_missing_shtriped_st_is_the_library(self):
        self.write("a.st", "p 42\n")
        self.assertEqual(self.esokit("shtriped.st", "a.st").out, "42")
        self.write("shtriped.st", "e 42\n")
        self.assertEqual(self.esokit("shtriped.st", "a.st").out, "0")

    def test_help_version_and_quirks(self):
        self.assertIn("Commands:", self.esokit().out)
        self.assertEqual(self.esokit("help").out, self.esokit().out)
        self.assertIn("--shard", self.esokit("help", "test").out)
        self.assertIn("--max-steps", self.esokit("--help").out)
        self.assertRegex(self.esokit("--version").out, r"^esokit \d+\.\d+\.\d+\n$")
        quirks = [line.split()[0] for line in self.esokit("quirks").out.splitlines()]
        self.assertEqual(len(set(quirks)), 16)
        for quirk in quirks:
            self.assertEqual(self.esokit("--quirk", quirk, "-l", "pipe", "-e", "").status, 0)


class WrongUsage(CliTest):
    def test_each_mistake_is_named(self):
        self.write("a.txt", "")
        self.write("a.pipe", "")
        self.write("a.st", "")
        (self.folder / "folder.st").mkdir()
        for words, cause in [
            (["missing.st"], "`missing.st`: No such file"),
            (["folder.st"], "is a folder"),
            (["."], "is a folder"),
            (["a.txt"], "unknown extension"),
            (["run"], "no program"),
            (["-e", "p x"], "--lang"),
            (["-"], "--lang"),
            (["-l", "cobol", "a.txt"], "unknown language `cobol`"),
            (["a.pipe", "a.pipe"], "one file"),
            (["a.st", "a.pipe"], "not a Shtriped file"),
            (["--dialect", "old", "a.st"], "spec|original"),
            (["--quirk", "raw-shel", "a.st"], "did you mean `raw-shell`"),
            (["--max-memory", "lots", "a.st"], "--max-memory: `lots` is not a size"),
            (["--max-steps", "-1", "a.st"], "--max-steps: `-1`"),
            (["--timeout", "nan", "a.st"], "--timeout: `nan`"),
            (["a.st", "--timeout"], "needs a value"),
            (["--frobnicate", "a.st"], "--frobnicate"),
            (["tset"], "did you mean `test`"),
        ]:
            with self.subTest(words):
                result = self.esokit(*words)
                self.assertEqual((result.status, result.out), (2, ""))
                self.assertIn(cause, result.err)


class Streams(CliTest):
    def test_an_error_shows_its_place_and_callers_after_the_output(self):
        self.write("sum.st", "e x\np x\nf\n p y\n i x\nf\n")
        done = subprocess.run([ESOKIT, "sum.st"], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stdout, r"^0sum.st:4:\d: error: .*`y`.*\n    4 \|  p y\n +\| +\^")
        self.assertIn("sum.st:6:1: note: called from here, at the top level", done.stdout)

    def notes(self, name, source):
        result = self.esokit("--max-depth", "1000", self.write(name, source))
        return [line.partition(" note: ")[2] for line in result.err.splitlines() if " note: " in line]

    def test_calls_name_their_function_and_repeats_are_counted(self):
        for name, function, source in [("a.st", "f", "f x\n f x x\n i x\ne n\nf n\ni n\n"),
                                       ("a.sts", "f", "function f {f; pass 1}\nf\n"),
                                       ("a.sah", "m__f", "$m__f()\n\t m__f() do\ndo\nm__f() do\n")]:
            with self.subTest(name):
                self.assertEqual(self.notes(name, source)[-2:], [f"called from here, in `{function}` (999 times)",
                                                                 "called from here, at the top level"])

    def test_a_cycle_of_calls_is_counted_and_a_long_chain_shows_both_ends(self):
        self.assertEqual(self.notes("a.sts", "function f {g}\nfunction g {f}\nf\n")[-5:],
                         ["called from here, in `f`", "called from here, in `g`", "the 2 calls above were made 499 times",
                          "called from here, in `f`", "called from here, at the top level"])
        notes = self.notes("b.sts", "".join(f"function f{n} {{f{n + 1}}}\n" for n in range(30)) + "function f30 {get}\nf0\n")
        self.assertEqual(notes[-5:-2], ["called from here, in `f21`", "... 19 more calls ...", "called from here, in `f1`"])

    def test_a_closed_pipe_ends_the_run_quietly(self):
        for extension in EXTENSIONS:
            with subprocess.Popen([ESOKIT, ROOT / "examples" / f"truth-machine{extension}"], stdin=subprocess.PIPE,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
                child.stdin.write(b"1\n")
                child.stdin.close()
                self.assertEqual(child.stdout.read(3), b"111")
                child.stdout.close()
                self.assertEqual((child.wait(PATIENCE), child.stderr.read()), (141, b""))

    def test_a_full_disk_is_an_error(self):
        for extension in EXTENSIONS:
            with open("/dev/full", "wb") as full:
                done = subprocess.run([ESOKIT, ROOT / "examples" / f"hello{extension}"], stdout=full,
                                      stderr=subprocess.PIPE, text=True, timeout=PATIENCE)
            self.assertEqual(done.returncode, 1)
            self.assertIn("cannot write to standard output: No space left", done.stderr)
