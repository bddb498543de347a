"""`esokit fmt`: its style, the indents that it mends, and how it treats files."""
import os

from harness import EXTENSIONS, ROOT, CliTest


class Style(CliTest):
    def check(self, language, given, expected, *flags):
        for text in (given, expected):
            result = self.esokit("fmt", *flags, "-l", language, "-", stdin=text)
            self.assertEqual((result.status, result.out), (0, expected), result.err)

    def refuses(self, language, given, place):
        result = self.esokit("fmt", "-l", language, "-", stdin=given)
        self.assertEqual((result.status, result.out), (3, ""))
        self.assertIn(f"<stdin>:{place}: error", result.err)

    def test_our_own_programs_are_formatted(self):
        files = [path for folder in ("examples", "stdlib") for path in (ROOT / folder).rglob("*")
                 if path.suffix in EXTENSIONS]
        self.assertGreater(len(files), 20)
        result = self.esokit("fmt", "--check", *files)
        self.assertEqual((result.status, result.out, result.err), (0, "", ""))

    def test_shtriped_indents_are_mended(self):
        tidy = "f x\n \\ inner\n g\n  i x  \\ [one\n\tmore]\n  \\ last\n\n g\n"
        for unit in ("\t", "    ", "  ", "\u00a0"):
            self.check("shtriped", "f x \n@\\ inner\n@g\n@@i x  \\ [one\n\tmore]\n@@\\ last\n@\n@g\n".replace("@", unit), tidy)
        self.check("shtriped", "f\n\te x\ng\n e y", "f\n e x\ng\n e y")
        self.check("shtriped", "  all]e x\n[ a\n  b ]\nf\n[c] i x\n", "  all]e x\n[ a\n  b ]\nf\n[c] i x\n")

    def test_shtriped_faults_are_left(self):
        self.refuses("shtriped", "f\n    e x\n  p x\n", "2:1")
        self.refuses("shtriped", "e x\n  p x\n", "2:1")
        self.refuses("shtriped", "f\n    e  x\n", "2:6")

    def test_sahutorepol_indents_are_mended(self):
        tidy = "$m__(i__ | s__)\n\t $$ note\n\t if(i__.-1)\n\t \t m__(1 | \" a \") do  $$ why\n\t do\ndo\n"
        for unit in ("\t", "    ", " ", "         ", "\t \t "):
            given = "$m__( i__|s__ )\n$$ note\n@if (i__ . -1)\n@@m__ (1|\" a \")do  $$ why \n@do\n@do\n"
            self.check("sahutorepol", given.replace("@", unit), tidy)
        self.check("sahutorepol", "p$$$ a type\n\t$i__ do\ndo", "p$$$ a type\n\t $i__ do\ndo")

    def test_sahutorepol_faults_are_left(self):
        self.refuses("sahutorepol", "if(yes)\n    $i__ do\n$s__ do\ndo\n", "3:1")
        self.refuses("sahutorepol", "if(yes)\n    $i_ do\ndo\n", "2:6")

    def test_sts(self):
        self.check("sts", 'function f  a{\n# why\nif( < $a 1 ){ print"a \n b";pass 1 }\n\tprint a \\\nb\n  }  \n',
                   'function f a {\n    # why\n    if (< $a 1) { print "a \n b"; pass 1 }\n    print a \\\n        b\n}\n')
        self.check("sts", "if 1 {\na\n} ; else {\nb  # one\n   # two\n}", "if 1 {\n    a\n}; else {\n    b  # one\n       # two\n}")
        self.check("sts", "print a\\  \nprint \\ \nprint b\\\nc\n", "print a\\ \nprint \\ \nprint b\\\n    c\n")
        self.refuses("sts", "  print (a\n", "1:9")

    def test_pipe(self):
        self.check("pipe", " ([ \nnote\n+> !  +\n    :?])\n", "([\n  note\n  +> !  +\n:?])\n")
        self.check("pipe", " #!/ is code here\n +", " #!/ is code here\n+")
        self.refuses("pipe", "[+)", "1:3")


class Files(CliTest):
    def test_encodings_and_line_ends_stay(self):
        for mark, encoding in (("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-le"), ("\ufeff", "utf-16-be")):
            for ends in (("\r\n",) * 3, ("\r",) * 3, ("\n", "\r\n", "\r")):
                text = mark + "#!/bin/esokit  {0}if 1 {{{1}@print é😀{2}}}".format(*ends)
                path = self.write("a.sts", text.replace("@", "\t").encode(encoding))
                self.assertEqual(self.esokit("fmt", path).status, 0)
                self.assertEqual(path.read_bytes(), text.replace("@", "    ").encode(encoding))
        self.assertEqual(self.esokit("fmt", "-l", "sts", "-", stdin=b" a \xe9\r \n").stdout, b"a \xe9\r \n")

    def test_check_only_reports(self):
        self.write("good.st", "e x\n")
        bad = self.write("bad.st", "e x \n")
        result = self.esokit("fmt", "--check", "good.st", "bad.st")
        self.assertEqual((result.status, result.out, bad.read_text()), (1, "bad.st is not formatted\n", "e x \n"))

    def test_it_goes_on_after_a_fault(self):
        broken, other = self.write("broken.sts", "  (\n"), self.write("other.sts", "  a\n")
        result = self.esokit("fmt", "missing.sts", broken, other)
        self.assertEqual((result.status, broken.read_text(), other.read_text()), (3, "  (\n", "a\n"))
        self.assertIn("cannot read `missing.sts`", result.err)

    def test_links_and_permissions_stay(self):
        target, link = self.write("target.sts", "  a\n"), self.folder / "link.sts"
        target.chmod(0o751)
        link.symlink_to(target)
        self.assertEqual(self.esokit("fmt", link).status, 0)
        self.assertEqual((link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777), (True, "a\n", 0o751))
        self.assertEqual(sorted(os.listdir(self.folder)), ["link.sts", "target.sts"])
