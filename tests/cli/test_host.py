"""Where a run meets the system: children, standard input, links, named pipes and memory."""
import os
import resource
import signal
import subprocess
import threading
import time
from pathlib import Path

from harness import ESOKIT, PATIENCE, CliTest, Result
from terminal import CTRL_D, TerminalTest

ONE_LINE = {
    "one.st": "e x\nr x",
    "one.sts": 'stdout-write (stdin-read "\\n")',
    "one.pipe": "<><>",
}


def ignore_children() -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)


def is_running(pid_file: Path) -> bool:
    deadline = time.monotonic() + PATIENCE / 10
    status = Path(f"/proc/{int(pid_file.read_text())}/stat")
    while time.monotonic() < deadline:
        try:
            if ") Z " in status.read_text():
                return False
        except OSError:
            return False
        time.sleep(0.01)
    return True


class HostTest(CliTest):
    def command(self, *words, **options) -> Result:
        done = subprocess.run(words, cwd=self.folder, capture_output=True, timeout=PATIENCE, **options)
        return Result(done.returncode, done.stdout, done.stderr)

    def shell(self, line: str) -> Result:
        return self.command("sh", "-c", line, ESOKIT)


class ChildTest(HostTest):
    def test_status_of_a_command_with_sigchld_ignored(self):
        self.write("s.sts", "local out $nil\nprint (sh -c \"exit 3\") (pipeout $out \"echo hi; kill $$\") $out\nnope")
        result = self.command(ESOKIT, "s.sts", preexec_fn=ignore_children)
        self.assertEqual((result.status, result.out), (1, "3 143 hi\n\n"))
        self.assertIn("`nope`", result.err)

    def test_failing_case_with_sigchld_ignored(self):
        self.write("t/bad.st", "p nope")
        self.write("t/bad.test", "---\n")
        result = self.command(ESOKIT, "test", "t", preexec_fn=ignore_children)
        self.assertEqual(result.status, 1)
        self.assertIn("0 passed, 1 failed", result.out)

    def test_compare_with_sigchld_ignored(self):
        self.write("a.sts", "exit 0")
        self.write("b.sts", "exit 1")
        self.assertEqual(self.command(ESOKIT, "compare", "a.sts", "b.sts", input=b"", preexec_fn=ignore_children).status, 1)

    def test_case_passes_and_what_it_left_is_ended(self):
        for index, (start, flags) in enumerate([("", ""), ("setsid", ""), ("", "@flags --timeout 100\n")]):
            with self.subTest(start=start, flags=flags):
                pid_file = self.folder / f"pid{index}"
                self.write("t/a.sts", f'print done\n"{start} sleep 1000 & echo $! >{pid_file}"')
                self.write("t/a.test", f"---\n{flags}done\n")
                result = self.esokit("test", "--timeout", "60", "t")
                self.assertEqual(result.status, 0, result.out)
                self.assertFalse(is_running(pid_file))

    def test_check_finds_no_command_in_the_sandbox(self):
        self.write("bin/frobnicate", "#!/bin/sh\n").chmod(0o755)
        self.write("s.sts", "frobnicate\n")
        path = {"PATH": str(self.folder / "bin")}
        self.assertEqual(self.esokit("check", "s.sts", env=path).err, "")
        sandboxed = self.esokit("check", "--sandbox", "s.sts", env=path).err
        self.assertIn("frobnicate", sandboxed)
        self.assertEqual(sandboxed, self.esokit("check", "--sandbox", "s.sts").err)


class InputTest(HostTest):
    def both_ways(self, text: str, line: str) -> list[str]:
        self.write("in.txt", text)
        return [self.shell(f"({line}) <in.txt").out, self.shell(f"cat in.txt | ({line})").out]

    def test_a_command_reads_on_where_the_script_stopped(self):
        self.write("s.sts", 'print (stdin-read "\\n")\n"read line; echo [$line]"\nprint (stdin-read "\\n")\ncat')
        self.assertEqual(self.both_ways("a\nb\nc\nd\n", '"$0" s.sts'), ["a\n[b]\nc\nd\n"] * 2)

    def test_the_next_process_gets_the_rest(self):
        for name, source in ONE_LINE.items():
            with self.subTest(name):
                self.write(name, source)
                for output in self.both_ways("a\nb\n", f'"$0" {name} >/dev/null; cat'):
                    self.assertEqual(output, "b\n")

    def test_the_rest_is_left_after_an_error_and_past_the_buffer(self):
        self.write("s.sts", "stdin-read 100000\n+ 1 a")
        self.assertEqual(self.both_ways("x" * 100000 + "y" * 70000, '"$0" s.sts; cat'), ["y" * 70000] * 2)

    def test_dev_stdin_goes_on_from_there_too(self):
        self.write("s.sts", 'stdin-read "\\n"\nstdout-write (file-read "/dev/stdin")')
        self.assertEqual(self.esokit("s.sts", stdin="a\nb\n").out, "b\n")


class TerminalInputTest(TerminalTest):
    def test_one_ctrl_d_ends_the_input(self):
        for language, source in [("pipe", "<<<"), ("sts", "stdin-read 1; stdin-read 0; stdin-read x")]:
            terminal = self.terminal("-l", language, "-e", source)
            terminal.type(CTRL_D)
            self.assertEqual(terminal.status(), 0)

    def test_command_reads_the_terminal_under_a_timeout(self):
        self.write("inner.sts", '"read line </dev/tty; echo got $line"')
        terminal = self.terminal("--timeout", "100", "--input", "/dev/null", "inner.sts")
        terminal.type("this\n")
        terminal.expect("got this")
        self.assertEqual(terminal.status(), 0)

    def test_timeout_ends_an_orphan_on_a_terminal(self):
        self.write("s.sts", '"(setsid sleep 1000 & echo $! >pid); sleep 1000"')
        self.assertEqual(self.terminal("--timeout", "2", "s.sts").status(), 4)
        self.assertFalse(is_running(self.folder / "pid"))


class FileTest(HostTest):
    def link(self, name: str, source: str) -> Path:
        link = self.folder / "bin" / name
        link.parent.mkdir(exist_ok=True)
        link.symlink_to(self.write(f"real/{name}", source))
        return link

    def test_import_beside_the_target_of_a_link(self):
        self.write("real/lib.sts", "function greet {print hi}")
        self.write("real/lib.sah", "$m__p(s__v)\n\t $S__ do\n\t S__-m__w(s__v) do\ndo\n")
        for link in [self.link("a.sts", "import lib.sts\ngreet"),
                     self.link("b.sts", "import stdlib.sts\nrelimport (self-name) lib.sts\ngreet"),
                     self.link("c.sah", '$m__p$lib do\nm__p("hi\\n") do\n')]:
            for flags in [[], ["--sandbox"]]:
                with self.subTest(link=link.name, flags=flags):
                    self.assertEqual(self.esokit(*flags, link), Result(0, b"hi\n", b""))
                    self.assertEqual(self.esokit("check", *flags, link), Result(0, b"", b""))

    def test_a_file_beside_the_link_comes_first(self):
        link = self.link("a.sts", "import lib.sts")
        self.write("real/lib.sts", "print target")
        self.write("bin/lib.sts", "print link")
        self.assertEqual(self.esokit(link).out, "link\n")

    def test_write_waits_for_the_reader_of_a_named_pipe(self):
        for action in ["file-write", "file-append"]:
            os.mkfifo(self.folder / action)
            self.write("s.sts", f'print start\nprint ({action} "{action}" hello)')
            with subprocess.Popen([ESOKIT, "s.sts"], cwd=self.folder, stdout=subprocess.PIPE) as process:
                watchdog = threading.Timer(PATIENCE, process.kill)
                watchdog.start()
                self.addCleanup(watchdog.cancel)
                self.assertEqual(process.stdout.readline(), b"start\n")
                time.sleep(0.1)
                self.assertIsNone(process.poll())
                self.assertEqual((self.folder / action).read_text(), "hello")
                self.assertEqual(process.stdout.read(), b"5\n")

    def test_named_pipe_without_a_reader_obeys_the_timeout(self):
        os.mkfifo(self.folder / "pipe")
        self.assertEqual(self.esokit("--timeout", "0.1", "-l", "sts", "-e", "file-write pipe hello").status, 4)


class MemoryTest(HostTest):
    def test_growing_integer_under_ulimit(self):
        self.write("square.st", "= 3 x\nsquare\n * x x x\n square\nsquare\n")
        for kibibytes in [24000, 40000, 64000]:
            for words in [["--stdlib", "square.st"], ["--max-memory", "8G", "--stdlib", "square.st"]]:
                with self.subTest(kibibytes=kibibytes, words=words):
                    limit = (kibibytes << 10,) * 2
                    result = self.command(ESOKIT, *words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit))
                    self.assertEqual(result.status, 4, result.err)
                    self.assertIn("memory limit", result.err)
