"""One small program per language, for the tests of the tools. Each calls a function, or enters a scope, twice."""
from dataclasses import dataclass


@dataclass
class Sample:
    file: str
    source: str
    stdin: str
    stdout: str
    inner_line: int  # The first line of the function or scope. It runs twice.
    call_line: int
    name: str  # A variable, and what it holds on each arrival at `inner_line`.
    values: tuple[str, str]
    failing: str  # Fails on its last line, with `name` at `value_at_failure`.
    value_at_failure: str
    endless: str  # Prints something, then never ends.
    malformed: str


SAMPLES = [
    Sample(file="twice.st", source="e n\nt n\nshow m\n p m\n i m\nshow n n\nshow n n\np n\n",
           stdin="7\n", stdout="789", inner_line=4, call_line=6, name="n", values=("7", "8"),
           failing="e n\ni n\nmissing n\n", value_at_failure="1",
           endless="e n\np n\nspin\n spin\nspin\n", malformed="e  n\n"),
    Sample(file="twice.pipe", source="<++#-<\n[(\n>+\n)\n(#~=?(~^>;)^)]\n", stdin="77", stdout="789",
           inner_line=3, call_line=2, name="pipe", values=("55 '7'", "56 '8'"),
           failing="+" * 0x110000 + "\n>\n", value_at_failure="1114112",
           endless="+" * 48 + ">[]\n", malformed="([)]\n"),
    Sample(file="twice.sts",
           source='local n (number (stdin-read "\\n"))\nfunction show m {\n    stdout-write $m\n    ++ $m\n}\n'
                  "show $n\nshow $n\nstdout-write $n\n",
           stdin="7\n", stdout="789", inner_line=3, call_line=6, name="n", values=("7", "8"),
           failing="local n 1\nget (array) $n\n", value_at_failure="1",
           endless="print 0\nloop 1 {pass 1}\n", malformed="print (\n"),
    Sample(file="twice.sah",
           source="$S__ do\n$i__n do\ni__n$7 do\n$m__s(i__m)\n\t S__-m__w(i__m) do\n\t i__n$i__m.1 do\ndo\n"
                  "m__s(i__n) do\nm__s(i__n) do\nS__-m__w(i__n) do\n",
           stdin="", stdout="789", inner_line=5, call_line=8, name="i__n", values=("7", "8"),
           failing="$i__n do\ni__n$1 do\ni__q$1 do\n", value_at_failure="1",
           endless="$S__ do\nS__-m__w(0) do\nwhile(1)\n\t $i__n do\ndo\n", malformed="$i__n\n"),
]
