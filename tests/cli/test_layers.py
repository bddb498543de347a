"""The check on includes refuses each kind of include that runs against the layers."""
import sys

from harness import ROOT, CliTest

sys.path.insert(0, str(ROOT / "tests"))
from check_layers import faults_in


class Layers(CliTest):
    def faults(self, file, include):
        path = self.write(file, f"#include {include}\n")
        faults = list(faults_in(self.folder))
        path.unlink()
        return faults

    def test_the_project_follows_them(self):
        self.assertEqual(list(faults_in(ROOT)), [])

    def test_includes_that_run_against_them(self):
        for file, include in [("embed/a.cpp", '"driver/console.hpp"'), ("common/a.cpp", '"tools/languages.hpp"'),
                              ("sts/vm/a.cpp", '"pipe/language.hpp"'), ("sts/analysis/a.cpp", '"sts/runtime/value.hpp"'),
                              ("tools/a.cpp", '"sts/vm/evaluator.hpp"'), ("tools/a.cpp", "<unistd.h>"),
                              ("common/a.hpp", "<thread>"), ("common/a.cpp", '"platform/posix/descriptor.hpp"'),
                              ("pipe/generator/a.cpp", '"pipe/vm/evaluator.hpp"'), ("common/a.cpp", '"../tools/json.hpp"')]:
            with self.subTest(file=file, include=include):
                self.assertEqual([fault.split(" ")[0] for fault in self.faults(file, include)], [f"{file}:1:"])

    def test_a_crowded_folder(self):
        for number in range(30):
            self.write(f"common/{number}.hpp", "")
        self.assertEqual(len(self.faults("common/a.cpp", "<vector>")), 1)
