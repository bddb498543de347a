"""Every relative link in the README and the docs leads somewhere."""
import re
import unittest
from pathlib import Path
from urllib.parse import unquote

from harness import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def prose_of(page: Path) -> str:
    return re.sub(r"^```.*?^```|^ {4}[^\n]*", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def links_of(page: Path) -> list[str]:
    text = re.sub(r"(`+).+?\1", "code", prose_of(page))
    targets = re.findall(r"\]\(([^)\s]+)\)", text) + re.findall(r"^\[[^]]+\]: +(\S+)", text, flags=re.MULTILINE)
    return [unquote(target) for target in targets if not re.match(r"[a-z]+:", target)]


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose_of(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Links(unittest.TestCase):
    def test_each_relative_link_resolves(self) -> None:
        for page in PAGES:
            for link in links_of(page):
                with self.subTest(page.name, link=link):
                    path, _, anchor = link.partition("#")
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor and target.suffix == ".md":
                        self.assertIn(anchor, anchors_of(target))

    def test_each_cell_of_the_semantics_table_links_to_a_tested_program(self) -> None:
        rows = [line for line in (ROOT / "docs/semantics.md").read_text().splitlines() if line.startswith("|")][2:]
        self.assertGreaterEqual(len(rows), 9)
        for row in rows:
            cells = re.split(r"(?<!\\)\|", row)[2:-1]
            self.assertEqual(len(cells), 4)
            for cell, language in zip(cells, ("shtriped", "pipe", "sts", "sahutorepol")):
                with self.subTest(cell):
                    programs = re.findall(rf"\]\((\.\./tests/conformance/{language}/[^)]+)\)", cell)
                    self.assertTrue(programs)
                    for program in programs:
                        self.assertTrue((ROOT / "docs" / program).with_suffix(".test").exists())
