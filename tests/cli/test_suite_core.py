"""The conformance cases keep to the core that tests/conformance/README.md states."""
import re
import unittest

from harness import ROOT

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
