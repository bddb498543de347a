"""The CMake that others run: the embedding page's FetchContent example, and the .deb's dependencies."""
import re
import shutil
import subprocess
import unittest

from harness import PATIENCE, ROOT, CliTest


class PackagingTest(CliTest):
    def output(self, *words) -> str:
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout + done.stderr

    @unittest.skipUnless(shutil.which("git") and shutil.which("ninja"), "it needs git and ninja")
    def test_fetch_content_as_printed(self):
        """Compiling the library again would take minutes, so the rest of the build is only planned."""
        repository = self.folder / "repository"
        shutil.copytree(ROOT, repository, ignore=lambda folder, names: [
            name for name in names if folder == str(ROOT) and re.match(r"\.|build|tests$|web$|editors$", name)])
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for words in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
            self.output(*git, *words)

        blocks = re.findall(r"```cmake\n(.*?)```", (ROOT / "docs/embedding.md").read_text(), re.DOTALL)
        self.write("CMakeLists.txt", next(block for block in blocks if "FetchContent" in block))
        self.write("main.cpp", "#include <esokit/esokit.hpp>\nint main() { return esokit::version().empty(); }\n")
        self.output("cmake", "-B", "build", "-G", "Ninja", f"-DESOKIT_URL={repository}")
        commands = self.output("ninja", "-C", "build", "-t", "commands", "all").splitlines()
        self.output("sh", "-c", "cd build && " + next(line for line in commands if line.endswith("/main.cpp")))
        self.assertRegex(next(line for line in commands if "-o my_host " in line), r"libesokit\.a .*libgmp")
        self.assertRegex(next(line for line in commands if " qc " in line and "libesokit.a" in line), "esokit_platform")
        self.assertEqual([line for line in commands if "esokit_driver" in line], [])

    @unittest.skipUnless(shutil.which("dpkg-query"), "it needs Debian")
    def test_loaded_libraries_have_versions(self):
        script = self.write("show.cmake", f'set(CPACK_ESOKIT_LOADED_SONAMES libgmp.so.10 libc.so.6)\n'
                                          f'include("{ROOT}/packaging/LoadedDependencies.cmake")\n'
                                          'message("${CPACK_DEBIAN_PACKAGE_DEPENDS}")\n')
        self.assertRegex(self.output("cmake", "-P", script), r"^libgmp10 \(>= \d:[^-)]+\), libc6 \(>= [\d.]+\)\n$")
