"""Shtriped's rules for the line ends that a .test file cannot hold."""
from harness import CliTest


class ShtripedLineEndsTest(CliTest):
    def output_of(self, code: str, stdin: str) -> bytes:
        return self.esokit(self.write("a.st", code), stdin=stdin).stdout

    def test_a_line_ends_with_crlf_or_with_the_input(self) -> None:
        self.assertEqual(self.output_of("e x\nr x\ns x\nt x\np x\n", "a\r\n12"), b"a12")

    def test_code_five_is_a_carriage_return(self) -> None:
        self.assertEqual(self.output_of("e x\nt x\ns x\n", "5\n"), b"\r")
