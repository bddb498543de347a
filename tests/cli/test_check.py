"""`esokit check` and `esokit parse`."""
import json
from typing import Any, Iterator

from harness import ROOT, CliTest
from samples import SAMPLES


class Check(CliTest):
    def test_examples_and_libraries_are_clean(self) -> None:
        suffixes = {".st", ".pipe", ".sts", ".sah"}
        files = [path for path in [*ROOT.glob("stdlib/**/*"), *ROOT.glob("examples/*")] if path.suffix in suffixes]
        self.assertGreater(len(files), 24)
        result = self.esokit("check", "--strict", "--stdlib", *files)
        self.assertEqual((result.status, result.out, result.err), (0, "", ""))

    def test_nothing_runs(self) -> None:
        self.write("a.sts", 'file-write made.txt "x"\nprint hello\n')
        self.assertEqual(self.esokit("check", "a.sts").out, "")
        self.assertFalse((self.folder / "made.txt").exists())

    def test_warnings_fail_only_when_strict(self) -> None:
        for name, source, words in [("a.st", "e count\ni cuont\n", "did you mean `count`"),
                                    ("b.st", "f a b\n i a\ne x\nf x\n", "2 arguments"),
                                    ("a.pipe", "<>;+", "unreachable"),
                                    ("a.sts", "print (pass 1]\n", "`]`"),
                                    ("b.sts", "local count 1\nprint $cuont\n", "did you mean"),
                                    ("a.sah", "$i__a do\ni__b$1 do\n", "did you mean `i__a`")]:
            with self.subTest(name):
                self.write(name, source)
                result = self.esokit("check", name)
                self.assertEqual(result.status, 0)
                self.assertRegex(result.err, rf"{name}:\d+:\d+: warning: ")
                self.assertIn(words, result.err)
                self.assertEqual(self.esokit("check", "--strict", name).status, 1)

    def test_every_file_is_checked_after_a_bad_one(self) -> None:
        files = [self.write(sample.file, sample.malformed).name for sample in SAMPLES]
        result = self.esokit("check", "--format", "json", "missing.st", *files)
        self.assertEqual((result.status, result.err), (3, ""))
        report = json.loads(result.out)
        self.assertEqual((report["errors"], report["warnings"]), (5, 0))
        self.assertIn("missing.st", report["diagnostics"][0]["message"])
        self.assertEqual([(found["file"], found["line"]) for found in report["diagnostics"][1:]],
                         [(file, 1) for file in files])

    def test_shtriped_files_may_be_one_program_or_several(self) -> None:
        self.write("library.st", "twice a\n i a\n i a\n")
        self.write("good.st", "e x\ntwice x\n")
        self.write("bad.st", "e x\ntwice x x x\n")
        self.assertIn("not declared", self.esokit("check", "good.st").err)
        self.assertEqual(self.esokit("check", "library.st", "good.st").err, "")
        self.assertIn("1 argument", self.esokit("check", "library.st", "bad.st").err)

    def test_no_file_is_wrong_usage(self) -> None:
        self.assertEqual(self.esokit("check").status, 2)


def nodes_of(node: Any) -> Iterator[Any]:
    yield node
    for child in node["children"]:
        yield from nodes_of(child)


class Parse(CliTest):
    def test_tree(self) -> None:
        self.assertEqual(self.esokit("parse", "-l", "pipe", "-e", "+++\n[é>]").out.splitlines(),
                         ["1:1     program", "1:1       increment + x3", "2:1       loop", "2:3         write >"])

    def test_json_has_the_nodes_of_the_text(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                self.write(sample.file, sample.source)
                root = json.loads(self.esokit("parse", "--format", "json", sample.file).out)
                self.assertEqual(root["file"], sample.file)
                self.assertEqual([[f"{node['line']}:{node['column']}", node["kind"]] for node in nodes_of(root)],
                                 [line.split()[:2] for line in self.esokit("parse", sample.file).out.splitlines()])

    def test_json_is_valid_for_any_string(self) -> None:
        self.write("a.sts", b'print "\\"\\n\\0\xff"\n')
        root = json.loads(self.esokit("parse", "--format", "json", "a.sts").stdout)
        self.assertEqual(len(root["children"][0]["children"]), 2)

    def test_bytecode(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                self.write(sample.file, sample.source)
                lines = self.esokit("parse", "--bytecode", sample.file).out.splitlines()
                self.assertGreater(len(lines), 5)
                as_json = self.esokit("parse", "--bytecode", "--format", "json", sample.file)
                self.assertEqual(json.loads(as_json.out), {"bytecode": lines})

    def test_syntax_error(self) -> None:
        for sample in SAMPLES:
            with self.subTest(sample.file):
                result = self.esokit("parse", self.write(sample.file, sample.malformed))
                self.assertEqual((result.status, result.out), (3, ""))

    def test_deep_nesting_gives_output_of_linear_size(self) -> None:
        self.write("deep.pipe", "(" * 100_000 + ")" * 100_000)
        for form in ("text", "json"):
            result = self.esokit("parse", "--format", form, "deep.pipe")
            self.assertEqual((result.status, result.out.count("scope")), (0, 100_000))
            self.assertLess(len(result.stdout), 200 * 100_000)
