"""Programs and libraries give the same result however they were saved."""
from harness import EXTENSIONS, ROOT, CliTest

FORMS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 LE": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "UTF-16 BE with CRLF": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "interpreter line": lambda text: b"#!/usr/bin/env -S esokit --sandbox [\n" + text.encode(),
}
COMMENT = {".st": b"\\ ", ".pipe": b"", ".sts": b"# ", ".sah": b"$$ "}
SQUARE = "###\n# #\n###\n"


class SavedFiles(CliTest):
    def square(self, extension):
        return (ROOT / "examples" / f"square{extension}").read_text()

    def assert_square(self, name, content):
        result = self.esokit(self.write(name, content), stdin="3\n", env={"LC_ALL": "de_DE.UTF-8"})
        self.assertEqual((result.status, result.out, result.err), (0, SQUARE, ""))

    def test_programs(self):
        for extension in EXTENSIONS:
            for form, save in FORMS.items():
                with self.subTest(extension=extension, form=form):
                    self.assert_square(f"mes \u00e9crits/Carr\u00e9{extension.upper()}", save(self.square(extension)))

    def test_windows_1252_in_a_comment(self):
        for extension in EXTENSIONS:
            comment = COMMENT[extension] + b"caf\xe9 \x93quoted\x94\xa0\x85\n"
            self.assert_square(f"a{extension}", comment + self.square(extension).encode())

    def test_libraries(self):
        self.write("main.sts", "import lib.sts\nprint $x\n")
        self.write("main.sah", "$s__x$lib do\n$S__ do\nS__-m__w(s__x.\"\\n\") do\n")
        self.write("main.st", "p x\n")
        for form, save in FORMS.items():
            with self.subTest(form):
                self.write("lib.sts", save("global x a\nset $x \u00e9\n"))
                self.write("lib.sah", save("$s__x do\ns__x$\"\u00e9\" do\n"))
                self.write("lib.st", save("e x\ni x\n"))
                self.assertEqual(self.esokit("main.sts").out, "\u00e9\n")
                self.assertEqual(self.esokit("main.sah").out, "\u00e9\n")
                self.assertEqual(self.esokit("lib.st", "main.st").out, "1")

    def test_a_changed_program_is_told_the_cause(self):
        for name, text, cause in [
            ("a.st", "e\u00a0x\n", "no-break space"),
            ("a.st", "f\n\te x\n", "tab"),
            ("a.sts", "print\u00a0hello\n", "no-break space"),
            ("a.sts", "print \u201chello there\u201d\n", "curly quote"),
            ("a.sah", "$s__a do\ns__a$\u201chello\u201d do\n", "curly quote"),
            ("a.sah", "$s__a\u00a0do\n", "no-break space"),
            ("a.sah", "if(yes)\n     $s__a do\ndo\n", "tab"),
            ("a.pipe", "+++>".encode("utf-16-le"), "UTF-16"),
        ]:
            with self.subTest(text):
                self.assertIn(cause, self.esokit(self.write(name, text)).err)
