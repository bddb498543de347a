"""`esokit golf`: what it takes out, what it must leave, and the programs that it finds for a text."""
import re

from harness import ROOT, CliTest

LANGUAGES = ("shtriped", "pipe", "sts", "sahutorepol")


class Programs(CliTest):
    def check(self, language, source, expected, *flags):
        result = self.esokit("golf", *flags, "-l", language, "-", stdin=source)
        self.assertEqual((result.status, result.out), (0, expected), result.err)
        self.assertIn(f"{len(source)} bytes -> {len(expected)} byte", result.err)

    def test_shtriped(self):
        self.check("shtriped", "\\ a [ note\np x ]\ne co[m]unt\ne spare\nunused\n unused\nshow n\n p n\nshow count\n",
                   "e a\nb c\n p c\nb a")
        self.check("shtriped", "one first\n p first\ntwo second\n p second\ne x\none x\ntwo x\n",
                   "c a\n p a\nf a\n p a\ne b\nc b\nf b")

    def test_a_shtriped_line_that_gives_the_result_stays(self):
        self.check("shtriped", "f x\n i x\n e zero\n d x\n e last\ne y\nf y y", "c b\n i b\n e g\n d b\n e f\ne a\nc a a")

    def test_the_shtriped_library_keeps_its_names(self):
        self.check("shtriped", "e total\n+ 2 3 total\n. total\n", "e f\n+ 2 3 f\n. f")

    def test_pipe(self):
        self.check("pipe", "Hello-you ++ ! +> the end;", "-++!+>")
        self.check("pipe", "++ ! +> !! > ~ #>", "+++>!! >#>", "--quirk", "filler-counts")

    def test_sts(self):
        self.check("sts", '# note\nlocal spare 1\nfunction twice value {\n  * $value 2\n}\nprint "is" (twice 4) "a\\nb"\n',
                   'function a b{* $b 2};print is(a 4)"a\nb"')

    def test_sts_words_that_reach_the_shell_stay(self):
        self.check("sts", 'echo "*" * "a"', 'echo"*"*"a"')
        self.check("sts", "local date 1\ndate", "local date 1;date")
        self.check("sts", "function run {ls}\nrun\nfunction ls {pass}\nls", "function a{ls};a;function ls{pass};ls")

    def test_sts_names_that_may_be_built_stay(self):
        for use in ('eval(string"print $cou"nt)', "local op f;$op", "local(string cou nt)2", "import missing.sts"):
            self.check("sts", f"local count 1\nfunction f {{pass}}\n{use}", f"local count 1;function f{{pass}};{use}")

    def test_an_sts_name_that_an_import_binds_anew_stays(self):
        self.check("sts", "function go expr {import stdlib.sts; print $expr}; go 1",
                   "function a expr{import stdlib.sts;print $expr};a 1")

    def test_an_sts_definition_whose_value_is_read_stays(self):
        self.check("sts", "local unused 1\nelse {print no}", "local a 1;else{print no}")
        self.check("sts", "print\nlocal unused 7\n", "print;local a 7", "--dialect", "original")

    def test_sahutorepol(self):
        self.check("sahutorepol", "$$ note\n$S__out do\n$i__no do\n$m__no()\ndo\n$m__say(s__it)\n\t S__out-m__w(s__it) do\ndo\n"
                   'm__say("\\x41\\"") do\n', "$S__ do\n$m__(s__)\n\t S__-m__w(s__)do\ndo\nm__('A\"')do")

    def test_only_a_take_from_a_standard_library_goes(self):
        self.write("loud.sah", "$f__gt$math do\n$S__ do\nS__-m__w(1) do\n")
        self.check("sahutorepol", "$f__gt$math do\n$f__lt$math do\nf__lt() do", "$f__lt$math do\nf__lt()do")
        for library in ("loud", "missing"):
            self.check("sahutorepol", f"$f__gt${library} do\n", f"$f__gt${library} do")

    def test_names_that_other_files_use_stay(self):
        self.write("lib.sts", "function greet {print $whom}\nfunction spare {pass}\nfunction kept {pass}\n")
        self.write("main.sts", "import lib.sts\nlocal whom you\nlocal other 1\ngreet $other\nkept\n")
        self.assertEqual(self.esokit("golf", "main.sts").out, "import lib.sts;local whom you;local a 1;greet $a;kept")
        self.assertEqual(self.esokit("golf", "lib.sts", "main.sts").out, "function greet{print $whom};function kept{pass}")

    def test_the_importers_of_a_library_are_found(self):
        self.write("parts/lib.sts", "function one {pass}\nfunction two {pass}\nfunction six {pass}\nfunction spare {pass}\n")
        self.write("parts/middle.sts", "import lib.sts\none\n")
        self.write("main.sts", "import parts/middle.sts\nimport far/other.sts\ntwo\n")
        self.write("far/other.sts", "six\n")
        self.write("stranger.sts", "print lib.sts\nspare\n")
        self.write("unreadable.sts", "lib".encode("utf-32"))
        result = self.esokit("golf", "parts/lib.sts")
        self.assertEqual(result.out, "function one{pass};function two{pass};function six{pass}")
        self.assertEqual(re.findall("`(.*)` imports it", result.err), ["parts/middle.sts", "main.sts"])

        self.write("lib.sah", "$i__a do\n$i__b do\n")
        self.write("main.sah", "$i__b$lib do\n")
        self.assertEqual(self.esokit("golf", "lib.sah").out, "$i__b do")

    def test_a_user_that_builds_names_keeps_all_of_them(self):
        self.write("lib.sts", "function greet {print hi}\n")
        self.write("main.sts", "import lib.sts\neval (string gr eet)\n")
        self.assertEqual(self.esokit("golf", "lib.sts").out, "function greet{print hi}")

    def test_a_note_tells_of_what_unknown_users_would_miss(self):
        self.write("lib.st", "e count\ni count\nshow\n p count\n")
        self.write("main.st", "show\n")
        self.assertIn("left out unused definitions, such as `show`", self.esokit("golf", "lib.st").err)
        result = self.esokit("golf", "lib.st", "main.st")
        self.assertEqual((result.out, result.err), ("e a\ni a\nshow\n p a", "30 bytes -> 17 bytes\n"))

    def test_a_syntax_error_is_reported(self):
        for language, source in zip(LANGUAGES, ("e  x", "(", "(", "if(yes)\n  $i__ do\ndo")):
            result = self.esokit("golf", "-l", language, "-e", source)
            self.assertEqual((result.status, result.out), (3, ""), language)


class Texts(CliTest):
    def find(self, language, text, *flags):
        found = self.esokit("golf", "-l", language, *flags, "--input", "-", stdin=text)
        self.assertEqual(found.status, 0, found.err)
        ran = self.esokit("-l", language, *flags, self.write("found", found.stdout))
        self.assertEqual((ran.status, ran.stdout, ran.err), (0, text, ""), found.out)
        return found

    def test_hello_world_has_the_sizes_in_the_manual(self):
        sizes = re.findall(r"\| (\d+) bytes \|", (ROOT / "docs/golfing.md").read_text())
        self.assertEqual([len(self.find(language, b"Hello, World!").stdout) for language in LANGUAGES],
                         [int(size) for size in sizes])

    def test_other_texts(self):
        texts = [b"", b"\n", b"007 \\n \"it's\" $x #;(\\", b"~~\t\r\n\v\f", b"a  b 12\n", b"ab" * 40 + b"a!",
                 b"<" + b"=" * 150 + b">",
                 b"".join(b"%d green bottles standing on the wall\n" % count for count in range(8))]
        for language in LANGUAGES:
            for text in texts + ([] if language == "shtriped" else ["Привет, 世界 😀\n".encode(), b"\xff\x01\xc3"]):
                with self.subTest(language, text=text):
                    self.find(language, text)
                    if language != "shtriped":
                        self.find(language, text, "--dialect", "original")

    def test_steps(self):
        self.assertIn("only where loops are skipped", self.find("shtriped", b"Hello, World!").err)
        self.assertNotIn("skipped", self.find("shtriped", b"Hi").err)
        for language, steps in (("shtriped", "1000000"), ("shtriped", "400"), ("pipe", "400")):
            self.assertNotIn("skipped", self.find(language, b"Hello, World!", "--max-steps", steps).err)
        for language in ("shtriped", "pipe"):
            result = self.esokit("golf", "-l", language, "--text", "Hello", "--max-steps", "20")
            self.assertEqual((result.status, result.out), (4, ""))

    def test_a_character_that_cannot_be_written(self):
        for language, text, message in (("shtriped", "café", "`é`, character 4"), ("pipe", "a\0", "NUL, character 2")):
            result = self.esokit("golf", "-l", language, "--input", "-", stdin=text)
            self.assertEqual((result.status, result.out), (2, ""))
            self.assertIn(message, result.err)


class PipeIdioms(CliTest):
    def test_decimal_numbers(self):
        read, write = re.findall(r"```pipe\n(.*?)```", (ROOT / "docs/golfing.md").read_text(), re.DOTALL)
        for number in (0, 7, 10, 99, 100, 1203):
            self.assertEqual(self.esokit("-l", "pipe", "-e", "+" * number + write).out, str(number))
            for end in ("", "\n5"):
                self.assertEqual(self.esokit("-l", "pipe", "-e", read + "+" + write, stdin=f"{number}{end}").out,
                                 str(number + 1))
