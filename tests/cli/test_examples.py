"""Each task in examples/ prints the right thing, and so the same thing, in all four languages."""
from harness import EXTENSIONS, ROOT, CliTest


def square(size: int) -> str:
    edges = (0, size - 1)
    return "".join("".join("#" if row in edges or column in edges else " " for column in range(size)) + "\n"
                   for row in range(size))


class Examples(CliTest):
    def check(self, task: str, given: str, expected: str, *flags: str, status: int = 0) -> None:
        programs = [ROOT / "examples" / (task + extension) for extension in EXTENSIONS]
        for program in programs:
            with self.subTest(program.name, input=given):
                result = self.esokit(*flags, program, stdin=given)
                self.assertEqual((result.status, result.out), (status, expected), result.err)
        compared = self.esokit("compare", *flags, *programs, stdin=given)
        self.assertEqual(compared.status, 0, compared.out + compared.err)

    def test_hello(self) -> None:
        self.check("hello", "", "Hello, World!\n")

    def test_cat(self) -> None:
        for text in ("", "one line\n", "first\n  second, indented \n" + "".join(map(chr, range(32, 127))) + "\n"):
            self.check("cat", text, text)

    def test_truth_machine(self) -> None:
        self.check("truth-machine", "0\n", "0")
        self.check("truth-machine", "1\n", "1" * 1000, "--max-output", "1000", status=4)

    def test_reverse(self) -> None:
        for line in ("", "a", " Was it a cat I saw?"):
            self.check("reverse", line, line[::-1] + "\n")
            self.check("reverse", line + "\nnot this\n", line[::-1] + "\n")

    def test_fizzbuzz(self) -> None:
        lines = ("Fizz" * (number % 3 == 0) + "Buzz" * (number % 5 == 0) or str(number) for number in range(1, 101))
        self.check("fizzbuzz", "", "".join(line + "\n" for line in lines))

    def test_square(self) -> None:
        for size in (0, 1, 2, 3, 12):
            self.check("square", f"{size}\n", square(size))
