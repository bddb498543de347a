"""Each row of the table of semantics has an experiment, whose programs give the answers that their tests hold."""
import json
import re

from harness import EXTENSIONS, ROOT, CliTest

FOLDER = ROOT / "examples/experiments"
EXPERIMENTS = sorted(path for path in FOLDER.iterdir() if path.is_dir())


def programs_of(experiment):
    return [program for extension in EXTENSIONS for program in experiment.glob("*" + extension)]


class Experiments(CliTest):
    def test_each_row_links_to_its_own_experiment_by_its_question(self):
        table = (ROOT / "docs/semantics.md").read_text()
        heads = [line.split("|")[1].strip() for line in table.splitlines() if line.startswith("| **")]
        self.assertGreaterEqual(len(heads), 10)
        expected = []
        for experiment in EXPERIMENTS:
            question = (experiment / "README.md").read_text().splitlines()[0]
            self.assertRegex(question, r"^# .*\?$")
            row = experiment.name.replace("-", " ")
            expected.append(f"**{row}** [{question[2:]}](../examples/experiments/{experiment.name}/README.md)")
        self.assertCountEqual(heads, expected)

    def test_each_program_passes_its_test(self):
        for flags in ([], ["--no-optimize"]):
            result = self.esokit("test", *flags, FOLDER)
            self.assertEqual(result.status, 0, result.out)
            self.assertRegex(result.out, re.compile(rf"^{4 * len(EXPERIMENTS)} passed", re.MULTILINE))

    def test_compare_shows_four_short_answers_that_differ(self):
        for experiment in EXPERIMENTS:
            with self.subTest(experiment.name):
                programs = programs_of(experiment)
                self.assertEqual([program.suffix for program in programs], list(EXTENSIONS))
                report = json.loads(self.esokit("compare", "--timeout", "100", "--format", "json", *programs).out)
                self.assertEqual(report["result"], "different")
                for run in report["runs"]:
                    self.assertEqual(run["end"], "exit")
                    self.assertLess(run["output_bytes"], 10)

    def test_check_has_nothing_against_them(self):
        for experiment in EXPERIMENTS:
            result = self.esokit("check", "--strict", *programs_of(experiment))
            self.assertEqual((result.status, result.err), (0, ""))
