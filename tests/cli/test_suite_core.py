"""The conformance cases keep to the core that tests/conformance/README.md states."""
import re
import unittest

from harness import EXTENSIONS, ROOT, CliTest

SUITE = ROOT / "tests/conformance"

# A language, a feature outside its core, and the paths that may use it.
RULES = [
    ("sts", r"(?:^|[;({\[])\s*print[ \n)]", r"print/|quirks/print-"),
    ("sts", r"^import stdlib\.sts", r"library/"),
    ("sahutorepol", r"\$_?m_\w* ?\(", r"(arguments|closures|errors|functions|libraries|quirks|scope|syntax|types)/"),
    ("sahutorepol", r"[$(.|] ?[a-zA-Z]\(", r"(constructors|types)/"),
]


class SuiteCoreTest(unittest.TestCase):
    def test_features_stay_in_their_sections(self) -> None:
        for language, feature, allowed in RULES:
            programs = sorted((SUITE / language).rglob(f"*.{language[:3]}"))
            self.assertGreater(len(programs), 100)
            for program in programs:
                name = program.relative_to(SUITE / language).as_posix()
                code = re.sub(r"(?m)^(#|\$\$).*", "", program.read_text(errors="replace"))
                if not re.match(allowed, name):
                    self.assertIsNone(re.search(feature, code, re.MULTILINE), name)

    def test_few_cases_are_for_one_dialect(self) -> None:
        for language in ("shtriped", "pipe", "sts", "sahutorepol"):
            files = [path for path in (SUITE / language).rglob("*.test") if path.parent.name != "quirks"]
            pinned = [path for path in files if "@dialect" in path.read_text(errors="replace")]
            self.assertLess(len(pinned), len(files) / 10, language)


class SyntaxErrorsTest(CliTest):
    # Nothing can stand before the error of the first, and that of the second is in a later file.
    EXEMPT = ("shtriped/source/indented-start", "shtriped/files/syntax-error-first")

    def test_each_would_print_if_it_were_found_late(self) -> None:
        programs = [path for path in sorted(SUITE.rglob("*")) if path.suffix in EXTENSIONS
                    and path.with_suffix(".test").exists() and b"@exit 3" in path.with_suffix(".test").read_bytes()
                    and path.relative_to(SUITE).with_suffix("").as_posix() not in self.EXEMPT]
        self.assertGreater(len(programs), 50)
        for program in programs:
            lines = program.read_bytes().splitlines(keepends=True)
            starts = (self.write("start" + program.suffix, b"".join(lines[:count])) for count in range(2, len(lines)))
            self.assertTrue(any(self.esokit(start).stdout for start in starts), program)
