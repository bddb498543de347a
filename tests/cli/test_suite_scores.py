"""`esokit test`: expected failures, scores by section, and the HTML report."""
import json
import xml.etree.ElementTree as ElementTree
from html.parser import HTMLParser

from test_suites import CAT, SHELL, SuiteTest

PASSES, FAILS = "a\n---\na\n", "a\n---\nb\n"


class ExpectedFailures(SuiteTest):
    LIST = ("--expected-failures", "known.txt")

    def setUp(self):
        super().setUp()
        self.good = self.case("suite/one/good.pipe", CAT, PASSES)
        self.mixed = self.case("suite/two/mixed.pipe", CAT, PASSES + "===\n" + FAILS)

    def listed(self):
        return (self.folder / "known.txt").read_text()

    def test_update_writes_the_list_and_leaves_the_cases_alone(self):
        before = self.mixed.read_bytes()
        self.run_suite("suite", *self.LIST, "--update", score=(2, 0))
        self.assertEqual(self.listed(), "suite/two/mixed.pipe (case 2)\n")
        self.assertEqual(self.mixed.read_bytes(), before)
        self.assertIn("1 failed as expected", self.run_suite("suite", *self.LIST, score=(2, 0)).out)

    def test_a_listed_case_that_passes_fails_the_run(self):
        self.write("known.txt", "suite/one/good.pipe\nsuite/two/mixed.pipe (case 2)\n")
        result = self.run_suite("suite", *self.LIST, score=(1, 1))
        self.assertIn("FAIL suite/one/good.pipe", result.out)
        self.assertIn("passed unexpectedly", result.out)

    def test_an_unlisted_failure_still_fails(self):
        self.write("known.txt", "")
        self.run_suite("suite", *self.LIST, score=(2, 1))

    def test_update_keeps_comments_and_the_cases_that_did_not_run(self):
        self.write("known.txt", "# why\nsuite/one/good.pipe\nsuite/two/mixed.pipe\n")
        self.run_suite("suite/two", *self.LIST, "--update", score=(1, 0))
        self.assertEqual(self.listed(), "# why\nsuite/one/good.pipe\nsuite/two/mixed.pipe (case 2)\n")

    def test_a_case_is_found_however_its_path_is_written(self):
        for line in ("./suite/two/mixed.pipe (case 2)", "two/mixed.pipe (case 2)", f"{self.mixed}:5"):
            with self.subTest(line):
                self.write("known.txt", f"{line}\r\n".encode("utf-16"))
                self.run_suite(self.folder / "suite", *self.LIST, score=(2, 0))

    def test_a_missing_list_and_a_missing_command_are_not_excused(self):
        result = self.esokit("test", "suite", *self.LIST)
        self.assertEqual(result.status, 2)
        self.assertIn("--update", result.err)
        self.run_suite("suite", *self.LIST, "--update", "--against", "./nothing {}", score=(0, 3))

    def test_the_other_formats_do_not_count_it_as_a_failure(self):
        self.write("known.txt", "suite/two/mixed.pipe (case 2)\n")
        tap, junit, report = (self.esokit("test", "suite", *self.LIST, "--format", name).out for name in ("tap", "junit", "json"))
        self.assertIn("not ok 3 - suite/two/mixed.pipe (case 2) # TODO", tap)
        self.assertEqual([ElementTree.fromstring(junit).get(count) for count in ("tests", "failures", "skipped")], ["3", "0", "1"])
        self.assertEqual([json.loads(report)[count] for count in ("failed", "failed_as_expected")], [0, 1])

    def test_the_summary_scores_each_section(self):
        self.assertIn("\n1 of 1  suite/one\n1 of 2  suite/two\n", self.run_suite("suite", score=(2, 1)).out)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.rows, self.text, self.in_cell = set(), [], "", False
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.rows[-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell = self.in_cell and tag not in ("td", "th")

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data


class Html(SuiteTest):
    def test_each_command_has_a_column_and_all_output_stays_text(self):
        self.case("<i>/echo.pipe", "echo '<script>x</script>'; echo '</pre><img src=x>' >&2 # <b>", "<u>\n---\n<u>\n")
        self.case("plain/cat.pipe", "cat", PASSES)
        result = self.esokit("test", ".", "--format", "html", *SHELL, "--against", "cat #<em>")
        self.assertEqual(result.status, 1)
        page = Page(result.stdout.decode())
        self.assertEqual(page.rows, [["Section", "sh {}", "cat #<em>"], ["<i>", "0 of 1", "1 of 1"],
                                     ["plain", "1 of 1", "1 of 1"], ["All", "1 of 2", "2 of 2"]])
        self.assertFalse(page.tags & {"script", "img", "b", "i", "u", "em", "link"})
        for part in ("+   1 | <script>x</script>", "</pre><img src=x>", "# <b>"):
            self.assertIn(part, page.text)

    def test_elsewhere_the_last_command_counts(self):
        self.case("cat.pipe", CAT, PASSES)
        self.assertIn("--format html", self.run_suite(".", "--against", "false", "--against", "cat #", score=(1, 0)).err)
