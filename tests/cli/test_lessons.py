"""Each program in docs/learn/ prints what its lesson says, and `check` has nothing against it."""
import re
from dataclasses import dataclass, field

from harness import ROOT, CliTest

LESSONS = sorted((ROOT / "docs/learn").glob("*.md"))


@dataclass
class Sample:
    line: int
    flags: list[str]
    source: str
    blocks: dict[str, str] = field(default_factory=dict)


def samples_of(lesson):
    """A block in the lesson's language is a program. The blocks of `input` and `output` after it belong to it."""
    text, samples = lesson.read_text(), []
    for block in re.finditer(r"^```(\w*)([^\n]*)\n(.*?)^```$", text, flags=re.MULTILINE | re.DOTALL):
        kind, flags, body = block.groups()
        if kind == lesson.stem:
            samples.append(Sample(text.count("\n", 0, block.start()) + 1, flags.split(), body))
        else:
            assert kind in ("input", "output"), f"{lesson.name} has a block of the kind `{kind}`, which nothing checks"
            samples[-1].blocks[kind] = body
    return samples


class Lessons(CliTest):
    def test_each_language_has_a_lesson(self):
        self.assertEqual([lesson.stem for lesson in LESSONS], ["pipe", "sahutorepol", "shtriped", "sts"])
        for lesson in LESSONS:
            self.assertGreaterEqual(len(samples_of(lesson)), 6)

    def test_each_program_prints_what_its_lesson_says(self):
        for lesson in LESSONS:
            for sample in samples_of(lesson):
                with self.subTest(f"{lesson.name}:{sample.line}"):
                    words = ["--lang", lesson.stem, *sample.flags, self.write("sample", sample.source)]
                    result = self.esokit("--sandbox", *words, stdin=sample.blocks.get("input", ""))
                    self.assertEqual((result.status, result.err), (0, ""))
                    self.assertEqual(result.out.removesuffix("\n"), sample.blocks["output"].removesuffix("\n"))
                    checked = self.esokit("check", *words)
                    self.assertEqual(checked.status, 0)
                    self.assertNotIn("warning", checked.out + checked.err)
