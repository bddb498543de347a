"""Each limit, in each language: status 4, the limit and the place named, and the output so far intact."""
import os
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

from harness import ESOKIT, PATIENCE, CliTest, Result

# Each prints 1, then goes on as its name says.
START = {".st": "e x\ni x\np x\n", ".pipe": "+" * ord("1") + ">", ".sts": "stdout-write 1\n",
         ".sah": "$S__ do\nS__-m__w(1) do\n"}
SPINS = {".st": "f\n f\nf\n", ".pipe": "[]", ".sts": "loop 1 {}\n", ".sah": "while(yes)\n\t $i__a do\ndo\n"}
RECURSES = {".st": "f\n f\n i x\nf\n", ".sts": "function f {f; pass 1}\nf\n",
            ".sah": "$m__a()\n\t m__a() do\ndo\nm__a() do\n"}
HOARDS = {".st": "f g\n k\n  g\n f k\nf f\n", ".pipe": "[#]", ".sts": "local s x\nloop 1 {set $s (string $s $s)}\n",
          ".sah": "$q__a do\nwhile(yes)\n\t q__a-m__a(1) do\ndo\n"}
FLOODS = {".st": "f\n p x\n f\nf\n", ".pipe": "[>]", ".sts": "loop 1 {stdout-write 1}\n",
          ".sah": "while(yes)\n\t S__-m__w(1) do\ndo\n"}
# Fast code that compares huge keys or integers, on its way back from a deep recursion.
COMPARES = {
    ".sts": "import stdlib.sts\nlocal s a\nloop (< (sizeof $s) 4000000) {set $s (string $s $s)}\n"
            "local key (string $s $s); local twin (string $s $s); local m (hashmap); hashmap-set $m $key 1\n"
            "function f n {if $n {f (- $n 1)}; else {stdout-write 2}\n" + "local z (hashmap-exists $m $twin)\n" * 20
            + "}\nf 500000\n",
    ".st": "* 00 00 y\n* y 00 y\n* y 32 y\n^ 2 y a\n+ a 1 b\nd b\nbottom\n p 2\nf n u v\n e w\n ? n ` bottom w\n w\n"
           " d n\n f n u v\n" + " ~ u v w\n" * 100 + "* 00 00 y\n* y 5 y\nf y a b\n"}
READS = {".st": "r x\n", ".pipe": "<", ".sts": "stdin-read 0\n", ".sah": "$f__r do\nf__r$S__-f__r() do\n"}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def time_out_after_output(run, *words):
    """Doubles the timeout until the program gets as far as its output, so a slow machine only makes a test slower."""
    seconds = 0.3
    while not (result := run("--timeout", str(seconds), *words)).stdout and seconds < PATIENCE / 4:
        seconds *= 2
    return result


class LimitTest(CliTest):
    def program(self, extension, rest):
        return self.write(f"main{extension}", START[extension] + rest).name

    def start(self, *words):
        child = subprocess.Popen([ESOKIT, *words], cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                 stderr=subprocess.PIPE)
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def assert_names(self, message, cause):
        self.assertRegex(message, rf"main\.\w+:\d+:\d+: error: .*{re.escape(cause)}")

    def assert_stops(self, programs, flags, cause, output="1"):
        for extension, rest in programs.items():
            for mode in ([], ["--no-optimize"]):
                with self.subTest(extension=extension, mode=mode):
                    words = [*flags, *mode, self.program(extension, rest)]
                    result = time_out_after_output(self.esokit, *words) if cause == "--timeout" else self.esokit(*words)
                    self.assertEqual((result.status, result.out), (4, output), result.err)
                    self.assert_names(result.err, cause)


class Flags(LimitTest):
    def test_timeout(self):
        self.assert_stops(SPINS, [], "--timeout")

    def test_max_steps(self):
        self.assert_stops(SPINS, ["--max-steps", "1000"], "--max-steps")

    def test_max_steps_allows_exactly_that_many(self):
        self.assertEqual(self.esokit("--max-steps", "3", "-l", "pipe", "-e", "+++").status, 0)
        self.assertEqual(self.esokit("--max-steps", "2", "-l", "pipe", "-e", "+++").status, 4)

    def test_max_depth(self):
        self.assert_stops(RECURSES, ["--max-depth", "100"], "--max-depth")

    def test_max_memory(self):
        self.assert_stops(HOARDS, ["--max-memory", "16M"], "--max-memory")

    def test_max_output(self):
        self.assert_stops(FLOODS, ["--max-output", "100K"], "--max-output", output="1" * 102400)


class Waits(LimitTest):
    def test_timeout_ends_a_blocked_read(self):
        def run_with_open_input(*words):
            child = self.start(*words)
            return Result(child.wait(PATIENCE), child.stdout.read(), child.stderr.read())

        for extension, rest in READS.items():
            result = time_out_after_output(run_with_open_input, self.program(extension, rest))
            self.assertEqual((result.status, result.out), (4, "1"))
            self.assert_names(result.err, "--timeout")

    def test_timeout_ends_a_blocked_write(self):
        child = self.start("--timeout", "0.3", self.program(".pipe", FLOODS[".pipe"]))
        self.assertEqual(child.wait(PATIENCE), 4)

    def test_timeout_ends_a_sleep(self):
        self.assert_stops({".sts": "sleep 1e9\n"}, [], "--timeout")

    def test_timeout_ends_a_huge_multiplication(self):
        self.write("main.st", "e y\ni y\ni y\ni y\nsquare\n * y y y\n' square 40\n")
        result = self.esokit("--timeout", "1", "--stdlib", "main.st")
        self.assertEqual(result.status, 4)
        self.assertIn("--timeout", result.err)

    def test_timeout_ends_a_child_and_its_children(self):
        self.write("main.sts", "sh -c \"sleep 1000 & echo $!; wait\"\n")
        result = time_out_after_output(self.esokit, "main.sts")
        self.assertEqual(result.status, 4)
        give_up = time.monotonic() + PATIENCE
        while is_running(int(result.out)):
            self.assertLess(time.monotonic(), give_up)
            time.sleep(0.01)

    def test_max_output_holds_for_a_child(self):
        self.assert_stops({".sts": "yes 1 | tr -dc 1\n"}, ["--max-output", "1K"], "--max-output", output="1" * 1024)

    def test_ctrl_c_says_where_the_program_was(self):
        for extension, rest in [*SPINS.items(), *READS.items()]:
            with self.subTest(rest):
                child = self.start(self.program(extension, rest))
                self.assertEqual(child.stdout.read(1), b"1")  # It comes although the program never ends.
                child.send_signal(signal.SIGINT)
                self.assertEqual(child.wait(PATIENCE), -signal.SIGINT)
                self.assert_names(child.stderr.read().decode(), "interrupted")

    def test_a_signal_ends_fast_code_on_huge_operands(self):
        for extension, rest in COMPARES.items():
            for number in (signal.SIGINT, signal.SIGTERM):
                with self.subTest(extension=extension, signal=number):
                    start = "p 1\n" if extension == ".st" else START[extension]
                    child = self.start("--stdlib", self.write(f"main{extension}", start + rest).name)
                    self.assertEqual(child.stdout.read(2), b"12")
                    child.send_signal(number)
                    self.assertEqual(child.wait(PATIENCE), -number)
                    self.assertIn("error: interrupted", child.stderr.read().decode())


class Defaults(LimitTest):
    def test_endless_recursion(self):
        self.assert_stops(RECURSES, [], "depth limit of 4000000")

    def run_under(self, limits, *words):
        def restrict():
            for name, size in limits.items():
                resource.setrlimit(name, (size, size))
        return subprocess.run([ESOKIT, *words], cwd=self.folder, preexec_fn=restrict, capture_output=True, text=True,
                              timeout=PATIENCE)

    def test_memory_is_half_of_what_ulimit_allows(self):
        self.write("main.pipe", "+" * ord("1") + ">[#]")
        done = self.run_under({resource.RLIMIT_DATA: 100 << 20}, "main.pipe")
        self.assertEqual((done.returncode, done.stdout), (4, "1"))
        self.assertIn("memory limit of 50 MiB", done.stderr)

    def test_a_growing_integer_stops_within_what_ulimit_allows(self):
        self.write("main.st", "p 1\nsquare\n * 3 3 3\n' square 40\n")
        done = self.run_under({resource.RLIMIT_DATA: 100 << 20}, "--stdlib", "main.st")
        self.assertEqual((done.returncode, done.stdout), (4, "1"))
        # Which refuses first depends on how many threads' stacks are mapped just then.
        self.assertRegex(done.stderr, "memory limit of 50 MiB|the system has no more memory")

    def test_a_run_needs_no_thread(self):
        no_room_for_a_stack = {resource.RLIMIT_STACK: 1 << 30, resource.RLIMIT_DATA: 100 << 20}
        done = self.run_under(no_room_for_a_stack, "--timeout", "0.3", self.program(".sts", SPINS[".sts"]))
        self.assertEqual((done.returncode, done.stdout), (4, "1"))
        self.assert_names(done.stderr, "--timeout")

    def test_nesting(self):
        for extension, limit, nest in [
            (".st", 1000, lambda n: "".join(" " * depth + "e f\n" for depth in range(n + 1)).replace("e f", "g")),
            (".pipe", 100_000, lambda n: "(" * n + ")" * n),
            (".sts", 1000, lambda n: "pass (" * n + "pass 1" + ")" * n),
            (".sah", 1000, lambda n: "$i__a do\ni__a$" + "(" * n + "1" + ")" * n + " do\n"),
            (".sah", 1000, lambda n: "".join("\t " * depth + "if(yes)\n" for depth in range(n)) + "\t " * n + "$i__a do\n"
             + "".join("\t " * depth + "do\n" for depth in reversed(range(n)))),
        ]:
            with self.subTest(extension):
                self.assertEqual(self.esokit(self.write(f"main{extension}", nest(limit))).status, 0)
                result = self.esokit(self.write(f"main{extension}", nest(limit + 1)))
                self.assertEqual(result.status, 4)
                self.assert_names(result.err, "nesting limit")

    def test_source_size(self):
        os.truncate(self.write("main.pipe", ""), (64 << 20) + 1)
        for words in (["main.pipe"], ["-l", "pipe", "/dev/zero"]):
            result = self.esokit(*words)
            self.assertEqual(result.status, 4)
            self.assertIn("size limit of 64 MiB", result.err)

    def test_import_cycles(self):
        for name, text in [("main.sts", "import main.sts\n"), ("main.sah", "$i__a$main do\n")]:
            result = self.esokit(self.write(name, text).name)
            self.assertIn(result.status, (1, 4))
            self.assertRegex(result.err, r"(?s)main\.\w+:1:\d+: error: .*cycle")

    def test_an_array_that_holds_itself(self):
        for action in ("copy $a", "string-value-print $a", "json $a 0"):
            result = self.esokit(self.program(".sts", f"import stdlib.sts\nlocal a (array)\ninsert $a 0 $a\n{action}\n"))
            self.assertIn(result.status, (1, 4), action)
            self.assertIn("error:", result.err)
