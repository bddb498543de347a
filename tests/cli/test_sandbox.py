"""--sandbox refuses the shell, the network, the environment and files, by every route."""
from harness import ESOKIT, CliTest
from lsp_client import Client


class Sandbox(CliTest):
    def setUp(self):
        super().setUp()
        self.write("outside/secret.sts", "print secret\n")
        self.write("outside/secret.sah", "$i__a do\n")
        self.write("inside-not/secret.sts", "print secret\n")
        self.write("inside/lib/near.sts", "print near\n")
        (self.folder / "inside/link").symlink_to(self.folder / "outside")
        (self.folder / "inside/link.sts").symlink_to(self.folder / "outside/secret.sts")

    def sandboxed(self, text, *flags, extension=".sts", env=None):
        return self.esokit("--sandbox", *flags, self.write(f"inside/main{extension}", text), env=env)

    def assert_refused(self, result, name):
        self.assertEqual((result.status, result.out), (1, ""))
        self.assertRegex(result.err, rf"error: .*{name}.*--sandbox")

    def test_actions_are_refused_by_name(self):
        for action in ["touch made", "pipeout $nil touch made", "file-read made", "file-write made x",
                       "file-append made x", "directory-list .", "getenv HOME", "setenv A b", "cd outside",
                       "socket-tcp 0 0 0", "socket-udp 0 0"]:
            self.write("inside/lib/act.sts", action)
            for text in (action, f'eval "{action}"', "import lib/act.sts"):
                with self.subTest(text):
                    self.assert_refused(self.sandboxed(text), action.split()[0])
        self.assertFalse((self.folder / "made").exists())

    def test_a_file_stream_is_refused(self):
        self.assert_refused(self.sandboxed('$S__f do\nS__f$"made" do\n', extension=".sah"), "files")
        self.assertFalse((self.folder / "made").exists())

    def test_imports_cannot_leave(self):
        for path in ["../outside/secret.sts", "outside/secret.sts", "lib/../../outside/secret.sts", "link.sts",
                     "link/secret.sts", "../inside-not/secret.sts", f"{self.folder}/outside/secret.sts",
                     "../outside/missing.sts"]:
            with self.subTest(path):
                self.assert_refused(self.sandboxed(f'import "{path}"'), "import")
        for library in ("link-secret", "outside-secret"):
            self.assert_refused(self.sandboxed(f"$i__a${library} do\n", extension=".sah"), "import")

    def test_a_path_too_long_to_resolve_is_not_opened(self):
        # Each link is short, but what they lead to is longer than any path, so only opening can follow them.
        name, path = "d" * 250, self.folder / "inside"
        for _ in range(20):
            (path / name).mkdir()
            (path / "next").symlink_to(name)
            path /= "next"
        (path / "way.sts").symlink_to(self.folder / "outside/secret.sts")
        text = f'import "{"next/" * 20}way.sts"'
        self.assertEqual(self.esokit(self.write("inside/main.sts", text)).out, "secret\n")
        result = self.sandboxed(text)
        self.assertEqual((result.status, result.out), (1, ""))

        # The language server finds files by its own route, which looks at the editor's buffers first.
        self.write("outside/secret.sts", "function hidden {pass 1}\n")
        uri = (self.folder / "inside/main.sts").as_uri()
        server = Client([ESOKIT, "lsp", "--sandbox"], cwd=self.folder)
        self.addCleanup(server.close)
        server.initialize()
        self.assertIn("cannot import", server.open(uri, f"{text}\nhidden")[0]["message"])
        self.assertFalse(server.ask("definition", uri, 1))

    def test_imports_below_the_program_and_the_library_paths_work(self):
        self.assertEqual(self.sandboxed("import stdlib.sts\nimport lib/near.sts").out, "near\n")
        self.assertEqual(self.sandboxed("import secret.sts", "-I", "outside").out, "secret\n")
        taken = self.sandboxed("$i__a$secret do\n$f__gt$math do\n", extension=".sah", env={"SaHPath": "outside"})
        self.assertEqual((taken.status, taken.err), (0, ""))
