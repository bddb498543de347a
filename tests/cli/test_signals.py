"""How the commands stop on a signal."""
import os
import signal
import subprocess
import time

from harness import ESOKIT, PATIENCE
from terminal import TerminalTest
from test_limits import is_running

ENDLESS = "+" * 49 + ">[]"  # Prints 1 first.
STOPPING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)


class Signals(TerminalTest):
    def start(self, *words, handling="--default-signal"):
        child = subprocess.Popen(["env", handling, *words], cwd=self.folder, stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True)
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def test_a_run_dies_of_the_signal(self):
        for number in STOPPING:
            for command in (["run"], ["trace", "--profile"]):
                child = self.start(ESOKIT, *command, "-l", "pipe", "-e", ENDLESS)
                self.assertEqual(child.stdout.read(1), b"1")
                child.send_signal(number)
                self.assertEqual(child.wait(PATIENCE), -number)

    def test_a_shell_sees_130_and_its_loop_stops(self):
        run = f'"$0" --timeout {PATIENCE} -l pipe -e "{ENDLESS}"'
        for script, rest in [(f"for i in 1 2; do {run}; done; echo after", b""),
                             (f"trap : INT; {run}; echo $?", b"130\n")]:
            shell = self.start("bash", "-c", script, ESOKIT)
            self.assertEqual(shell.stdout.read(1), b"1")
            os.killpg(shell.pid, signal.SIGINT)
            self.assertEqual(shell.stdout.read(), rest)

    def test_ignored_signals_stay_ignored(self):
        code = "+" * 49 + "><>"
        for words, typed in [(["-e", code], ""), (["trace", "-e", code], ""), (["repl"], code + "\n")]:
            child = self.start(ESOKIT, *words, "-l", "pipe", handling="--ignore-signal=INT,TERM,HUP,QUIT")
            os.write(child.stdin.fileno(), typed.encode())
            self.assertEqual(os.read(child.stdout.fileno(), 1), b"1")
            for number in STOPPING:
                child.send_signal(number)
            self.assertEqual(child.communicate(b"x", PATIENCE)[0][:1], b"x")
            self.assertEqual(child.returncode, 0)

    def test_an_ignored_ctrl_c_leaves_the_prompt_alone(self):
        outer = signal.signal(signal.SIGINT, signal.SIG_IGN)
        terminal = self.terminal("repl", "-l", "sts")
        signal.signal(signal.SIGINT, outer)
        terminal.expect("sts> ")
        terminal.ask("sleep 0.05", "sts> ")
        terminal.type("+ 1 ")
        terminal.expect("1 ")
        terminal.process.send_signal(signal.SIGINT)
        self.assertEqual(terminal.ask("2", "sts> "), "3\n")

    def test_compare_ends_its_children(self):
        self.write("a.pipe", "")
        for number in STOPPING:
            note = self.write("child", "")
            child = self.start(ESOKIT, "compare", "a.pipe", "--input", "a.pipe", "--timeout", str(PATIENCE),
                               "--against", f"echo $$ > child; exec sleep {PATIENCE} < {{}}")
            while not note.read_text() and child.poll() is None:
                time.sleep(0.01)
            child.send_signal(number)
            self.assertEqual(child.wait(PATIENCE), -number)
            give_up = time.monotonic() + PATIENCE / 2
            while is_running(int(note.read_text())):
                self.assertLess(time.monotonic(), give_up)
                time.sleep(0.01)
