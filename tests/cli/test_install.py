"""What `cmake --install` leaves, used from a folder that has nothing to do with the checkout."""
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import ESOKIT, EXTENSIONS, PATIENCE, ROOT

HOST_OUTPUT = """\
Hello, host
closing Ada's account at 42
balance: 10
balance: 30
balance: 42
mistake.sts:1:1: error: expected an external value, but got a number
"""

SAHUTOREPOL_PRODUCT = """\
$S__ do
$f__r do
$m__p(s__v)
\t S__-m__w(s__v) do
do
$f__ml$math do
f__r$f__ml(6 | 7) do
f__r(m__p) do
"""

PLUGIN_PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(plugin LANGUAGES CXX)
find_package(esokit 0.1 REQUIRED)
add_library(plugin SHARED plugin.cpp)
target_link_libraries(plugin PRIVATE esokit::esokit)
add_executable(main main.cpp)
target_link_libraries(main PRIVATE plugin)
"""
PLUGIN_SOURCE = """
#include <esokit/sts.hpp>
int answer() { return static_cast<int>(esokit::StsInterpreter().eval("* 6 7").as_number()); }
"""


class InstallTest(unittest.TestCase):
    scratch: Path
    prefix: Path

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.scratch = Path(folder.name)
        cls.output("cmake", "--install", ESOKIT.parent, "--prefix", cls.scratch / "first place")
        # Nothing may depend on where it was installed.
        cls.prefix = (cls.scratch / "first place").rename(cls.scratch / "second place")

    @classmethod
    def output(cls, *words: str | Path) -> str:
        done = subprocess.run(words, cwd=cls.scratch, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              timeout=5 * PATIENCE)
        if done.returncode != 0:
            raise AssertionError(f"{words} gave status {done.returncode}:\n{done.stdout}{done.stderr}")
        return done.stdout

    def esokit(self, *words: str | Path) -> str:
        return self.output(self.prefix / "bin/esokit", *words)

    def shared(self, name: str) -> Path:
        return self.prefix / "share" / name

    def build(self, source: Path) -> Path:
        """With the compiler and the generator that built esokit."""
        cache = (ESOKIT.parent / "CMakeCache.txt").read_text()
        tools = re.findall(r"^(CMAKE_CXX_COMPILER|CMAKE_GENERATOR):\w+=(.*)$", cache, re.MULTILINE)
        binary = self.scratch / f"build-{source.name}"
        self.output("cmake", "-S", source, "-B", binary, f"-DCMAKE_PREFIX_PATH={self.prefix}",
                    *(f"-D{name}={value}" for name, value in tools))
        self.output("cmake", "--build", binary)
        return binary

    def options_by_command(self) -> dict[str, set[str]]:
        overview = self.esokit().partition("Commands:\n")[2]
        commands = re.findall(r"^  (\w+) ", overview, re.MULTILINE)
        self.assertIn("run", commands)
        return {command: {name for names in re.findall(r"^  (-\S+)", self.esokit(command, "--help"), re.MULTILINE)
                          for name in names.split(",")} for command in commands}

    def bash_offers(self, *words: str) -> set[str]:
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  '_esokit "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; printf "%s\\n" "${COMPREPLY[@]}"')
        completion = self.shared("bash-completion/completions/esokit")
        return set(self.output("bash", "-c", script, completion, self.prefix / "bin/esokit", *words).splitlines())

    def test_examples_run(self) -> None:
        for extension in EXTENSIONS:
            self.assertEqual(self.esokit(self.shared(f"esokit/examples/hello{extension}")), "Hello, World!\n")

    def test_standard_libraries_are_found(self) -> None:
        self.assertEqual(self.esokit("-l", "sts", "-e", "import stdlib.sts; print (expr 6 * 7)"), "42\n")
        self.assertEqual(self.esokit("--stdlib", "-l", "st", "-e", "p 42").strip(), "42")
        self.assertEqual(self.esokit("-l", "sah", "-e", SAHUTOREPOL_PRODUCT), "42.0")

    def test_vim_files(self) -> None:
        for folder in ("vim/vimfiles", "nvim/site"):
            for name in ("ftdetect/esokit.vim", "syntax/sts.vim", "ftplugin/sahutorepol.vim"):
                self.assertTrue(self.shared(f"{folder}/{name}").is_file(), name)

    def test_conformance_suite_runs(self) -> None:
        self.assertRegex(self.esokit("test", self.shared("esokit/conformance/pipe")), r"[1-9]\d* passed, 0 failed")

    def test_example_host(self) -> None:
        printed = self.output(self.build(self.shared("esokit/examples/host")) / "host")
        self.assertEqual(printed[:len(HOST_OUTPUT)], HOST_OUTPUT)

    def test_inside_a_shared_library(self) -> None:
        source = self.scratch / "plugin"
        source.mkdir()
        (source / "CMakeLists.txt").write_text(PLUGIN_PROJECT)
        (source / "plugin.cpp").write_text(PLUGIN_SOURCE)
        (source / "main.cpp").write_text('#include <cstdio>\nint answer();\nint main() { printf("%d", answer()); }\n')
        self.assertEqual(self.output(self.build(source) / "main"), "42")

    def test_package_does_not_refer_to_the_checkout(self) -> None:
        files = list(self.prefix.rglob("esokit-*.cmake"))
        self.assertTrue(files)
        for file in files:
            self.assertNotIn(f"{ROOT}/", file.read_text())

    def test_headers_need_only_the_standard_library(self) -> None:
        for header in (self.prefix / "include/esokit").iterdir():
            for included in re.findall(r"#include (\S+)", header.read_text()):
                self.assertRegex(included, r'^(<[a-z_]+>|"esokit/\w+\.hpp")$')

    def test_man_page_covers_the_help(self) -> None:
        page = self.shared("man/man1/esokit.1").read_text().replace("\\-", "-")
        shared_options = page.partition(".SH OPTIONS")[2].partition(".SH EXIT STATUS")[0]
        for command, options in self.options_by_command().items():
            section = re.search(rf"^\.SS {command}\n(.*?)^\.S[SH]", page, re.MULTILINE | re.DOTALL)
            assert section is not None, f"the man page lacks {command}"
            headings = " ".join(re.findall(r"^\.TP\n(.*)", section[1] + shared_options, re.MULTILINE))
            self.assertEqual(options - set(headings.split()), set(), command)

    def test_bash_completion_matches_the_help(self) -> None:
        for command, options in self.options_by_command().items():
            self.assertIn(command, self.bash_offers(""))
            self.assertEqual(self.bash_offers(command, "-"), options, command)

    def test_bash_completes_values_and_files(self) -> None:
        for name in ("my program.SAH", "my notes.txt"):
            (self.scratch / name).touch()
        self.assertEqual(self.bash_offers("check", "my"), {"my program.SAH"})
        self.assertEqual(self.bash_offers("--quirk", "raw-s"), {"raw-shell"})
        self.assertEqual(self.bash_offers("test", "--format", "j"), {"json", "junit"})

    def test_zsh_completion_matches_the_help(self) -> None:
        completion = self.shared("zsh/site-functions/_esokit")
        # Outside a terminal there is no completion system, so this prints what would be handed to it.
        script = '_arguments() { print -rl -- "$@" }; words=(esokit $1 -); CURRENT=3; source $0'
        for command, options in self.options_by_command().items():
            self.assertIn(f"'{command}:", completion.read_text())
            if shutil.which("zsh"):
                specs = self.output("zsh", "-fc", script, completion, command)
                self.assertEqual(set(re.findall(r"(-[\w-]+)[+=]?\[", specs)), options, command)
            else:
                self.assertEqual(options - set(re.findall(r"-[\w-]+", completion.read_text())), set(), command)
