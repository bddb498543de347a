"""How every command reads its options, and which file a name means."""
import json
import os
import subprocess

from harness import ESOKIT, PATIENCE, ROOT, CliTest

CAT = "<>"


class Values(CliTest):
    def test_short_options_may_share_a_word(self):
        suite = min((ROOT / "tests/conformance/pipe").rglob("*.test"))
        for words in (["-vj", "2"], ["-vj2"], ["-v", "--jobs=2"]):
            self.assertEqual(self.esokit("test", *words, "--shard", "1/5", suite).status, 0, words)
        self.assertIn("--jobs", self.esokit("test", "-vj", "x", "t").err)
        self.assertIn("-j needs a value", self.esokit("test", "t", "-vj").err)
        self.assertEqual(self.esokit("-lsts", "-eprint 1").out, "1\n")

    def test_an_empty_value_takes_no_word(self):
        for command in ("run", "check", "parse", "trace"):
            result = self.esokit(command, "-l", "pipe", "--eval=", "--sandbox")
            self.assertEqual((result.status, result.err), (0, ""), command)
            self.assertNotIn("decrement", result.out)

    def test_values_arrive_as_typed(self):
        self.write("a.sts", "print (get $args 0)\n")
        for value in ("{}", "[a,b]", "[]", "%%", "", "--sandbox", '"quoted"'):
            result = self.esokit("compare", "a.sts", "--arg", value, "--format", "json", "--against", "true")
            self.assertEqual(json.loads(result.out)["runs"][0]["output_bytes"], len(value) + 1, value)
            self.assertEqual(json.loads(result.out)["runs"][0]["stderr"], "")
        self.write("b.sts", "#!/bin/sh\n").chmod(0o755)
        result = self.esokit("compare", "./b.sts", "--against", "{}", "--format", "json")
        self.assertEqual(json.loads(result.out)["runs"][1]["name"], "{}")

    def test_input(self):
        self.write("in.txt", "x")
        self.write("a.pipe", CAT)
        for command in ("run", "trace"):
            self.assertEqual(self.esokit(command, "--input", "in.txt", "a.pipe", stdin="y").out, "x")
            self.assertEqual(self.esokit(command, "--input", "-", "a.pipe", stdin="y").out, "y")
            missing = self.esokit(command, "--input", "none.txt", "a.pipe")
            self.assertEqual(missing.status, 2)
            self.assertIn("--input: cannot read `none.txt`", missing.err)
        self.assertEqual(self.esokit("--input", "in.txt", "-l", "sts", "-e", "cat").out, "x")

    def test_the_debugger_mentions_input(self):
        for language, code in [("shtriped", "e a\nt a"), ("pipe", CAT), ("sts", "stdin-read 1")]:
            self.assertIn("--input", self.esokit("debug", "-l", language, "-e", code, stdin="continue\n").err)
        self.write("in.txt", "")
        self.assertEqual(self.esokit("debug", "--input", "in.txt", "-l", "pipe", "-e", CAT, stdin="continue\n").err, "")


class Scripts(CliTest):
    def test_a_misplaced_option_is_the_scripts_with_a_warning(self):
        self.write("s.sts", "print (get $args 0)\n")
        for command, option in [("run", "--sandbox"), ("run", "--timeout=5"), ("trace", "--dialect")]:
            result = self.esokit(command, "s.sts", option)
            self.assertEqual(result.out, option + "\n")
            self.assertRegex(result.err, f"warning: `{option.split('=')[0]}` .* before the script")
        for words in (["--", "s.sts", "--sandbox"], ["s.sts", "--help"], ["s.sts", "--input"]):
            self.assertEqual(self.esokit(*words).err, "")

    def test_a_link_has_the_language_of_its_target(self):
        (self.folder / "hi").symlink_to(self.write("real/hi.sts", "print (get $args 0)\n"))
        self.assertEqual(self.esokit("hi", "-x").out, "-x\n")
        for command in ("check", "parse", "debug"):
            self.assertEqual(self.esokit(command, "hi").status, 0, command)

    def test_the_documented_first_line(self):
        script = self.write("test", "#!/usr/bin/env -S esokit -l sts\nprint (get $args 0)\n")
        script.chmod(0o755)
        env = {**os.environ, "PATH": f"{ESOKIT.parent}:{os.environ['PATH']}"}
        self.assertEqual(subprocess.check_output([script, "-x"], env=env, timeout=PATIENCE), b"-x\n")
