"""`esokit lsp`, message by message. Real clients drive it in tests/editors and editors/vscode/test."""
import os
import random
import re
import threading
from pathlib import Path
from urllib.parse import unquote

from harness import ESOKIT, EXTENSIONS, PATIENCE, ROOT, CliTest
from lsp_client import Client, Refused, framed, span

AREA = "# The area of a rectangle.\nfunction area width height {\n    * $width $height\n}\nprint (area 3 4)\n"
SUM = "e total\n\\ Adds n to the total.\nadd n\n d n\n i total\n add n\nadd total\n"
DOUBLE = "$S__ do\n$$ Writes twice the number.\n$m__d(i__n)\n\t S__-m__w(i__n.i__n) do\ndo\nm__d(21) do\n"
TWICE = "function twice n {* 2 $n}\n"
LITERALS = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}}


def applied(text, edits):
    lines = text.split("\n")
    for edit in sorted(edits, key=lambda edit: tuple(edit["range"]["start"].values()), reverse=True):
        start, end = edit["range"]["start"], edit["range"]["end"]
        joined = lines[start["line"]][:start["character"]] + edit["newText"] + lines[end["line"]][end["character"]:]
        lines[start["line"]:end["line"] + 1] = [joined]
    return "\n".join(lines)


class LspTest(CliTest):
    def start(self, *options, cwd=None):
        env = {**os.environ, "XDG_CACHE_HOME": str(self.folder / ".cache")}
        client = Client([ESOKIT, "lsp", "--stdio", *options], env, cwd)
        watchdog = threading.Timer(PATIENCE, client.process.kill)
        watchdog.start()
        self.addCleanup(client.close)
        self.addCleanup(watchdog.cancel)
        return client

    def setUp(self):
        super().setUp()
        self.client = self.start()
        self.capabilities = self.client.initialize(LITERALS, self.folder.as_uri())["capabilities"]

    def uri(self, name):
        return (self.folder / name).as_uri()

    def open(self, name, text):
        self.client.open(self.uri(name), text)
        return self.uri(name)

    def lines_of(self, diagnostics, severity=1):
        return [each["range"]["start"]["line"] for each in diagnostics if each["severity"] == severity]

    def assert_refused(self, code, pattern, action, *words, **more):
        with self.assertRaisesRegex(Refused, pattern) as caught:
            action(*words, **more)
        self.assertEqual(caught.exception.code, code)


class Protocol(LspTest):
    def test_life_cycle(self):
        client = self.start()
        self.assert_refused(-32002, "initialize", client.request, "shutdown")
        client.initialize()
        self.assert_refused(-32600, "once", client.initialize)
        self.assert_refused(-32601, "no method", client.request, "textDocument/nothing")
        client.notify("$/cancelRequest", {"id": 1})
        self.assertIsNone(client.request("shutdown"))
        self.assert_refused(-32600, "shut down", client.ask, "hover", "file:///a.sts")
        client.notify("exit")
        self.assertEqual(client.process.wait(PATIENCE), 0)
        self.client.notify("exit")
        self.assertEqual(self.client.process.wait(PATIENCE), 1)

    def test_the_clients_process_may_be_named(self):
        for options in (["--clientProcessId=123"], ["--clientProcessId", "123"]):
            self.assertEqual(self.start(*options).initialize()["serverInfo"]["name"], "esokit")

    def test_a_client_gets_only_what_it_understands(self):
        self.write("lib.sts", "pass 1)\n")
        plain, uri = self.start(), self.uri("a.sts")
        offered = plain.initialize()["capabilities"]
        self.assertEqual((offered["codeActionProvider"], offered["renameProvider"]), (True, True))
        found = plain.open(uri, "import lib.sts\nlocal size 1\nprint $szie\n")
        self.assertNotIn("relatedInformation", found[0])
        self.assertEqual(plain.ask("codeAction", uri, range=span(2, 7, 7), context={"diagnostics": []}), [])
        self.assertLessEqual(max(item["kind"] for item in plain.ask("completion", uri, 3, 0)["items"]), 18)
        self.assertEqual(plain.asked, [])

        rich = self.start()
        rich.initialize({"textDocument": {"publishDiagnostics": {"relatedInformation": True}},
                         "workspace": {"workspaceEdit": {"documentChanges": True}}})
        self.assertIn("relatedInformation", rich.open(uri, "import lib.sts\nlocal size 1\n")[0])
        version = rich.count
        self.assertEqual(rich.ask("rename", uri, 1, 7, newName="n")["documentChanges"], [
            {"textDocument": {"uri": uri, "version": version}, "edits": [{"range": span(1, 6, 10), "newText": "n"}]}])

    def test_without_literals_a_quick_fix_is_a_command(self):
        client, uri, text = self.start(), self.uri("a.sts"), "local size 1\nprint $szie\n"
        offered = client.initialize({"workspace": {"applyEdit": True}})["capabilities"]
        client.open(uri, text)
        command, = client.ask("codeAction", uri, range=span(1, 7, 7), context={"diagnostics": []})
        self.assertIn(command["command"], offered["executeCommandProvider"]["commands"])
        client.request("workspace/executeCommand", command)
        self.assertEqual(client.asked[0]["method"], "workspace/applyEdit")
        self.assertEqual(applied(text, client.asked[0]["params"]["edit"]["changes"][uri]), text.replace("zi", "iz"))
        self.assert_refused(-32602, "command", client.request, "workspace/executeCommand", {**command, "command": "x"})

    def test_a_bad_message_gets_an_error_and_the_next_is_served(self):
        uri = self.open("a.sts", AREA)
        for data, code in [
            (framed(b"{nope"), -32700), (framed(b""), -32700), (framed(b'"\xff"'), -32700),
            (framed(b"[" * 100_000), -32700), (framed(b"[]"), -32600), (framed(b'{"id":7}'), -32600),
            (framed(b'{"jsonrpc":"2.0","id":{},"method":"shutdown"}'), -32600),
            (b"Content-Length: -5\r\n\r\n{}", -32700), (b"Content-Type: x\r\n\r\n{}", -32700), (b"hello\r\n", -32700),
            (b"Content-Length: 99999999999999999999999\r\n\r\n" + b"x" * 200_000, -32700),
        ]:
            with self.subTest(data[:50]):
                self.client.write(data)
                self.assertEqual(self.client.receive()["error"]["code"], code)
                self.assertIn("area", self.client.ask("hover", uri, 4, 8)["contents"]["value"])

    def test_wrong_parameters_are_named(self):
        uri = self.open("a.sts", AREA)
        self.assert_refused(-32602, "position.line", self.client.ask, "hover", uri, -1)
        self.client.notify("textDocument/didOpen", {"textDocument": {"uri": 5}})
        self.assertIsNone(self.client.ask("hover", self.uri("closed.sts")))
        self.assertIsNone(self.client.ask("hover", uri, 10**15, 10**15))
        self.assertEqual(len(self.client.log), 1)

    def test_columns_in_each_encoding(self):
        for name, column in [("utf-8", 15), ("utf-16", 12), ("utf-32", 11)]:
            client = self.start()
            agreed = client.initialize({"general": {"positionEncodings": ["ebcdic", name]}})["capabilities"]
            self.assertEqual(agreed["positionEncoding"], name)
            found = client.open("untitled:1", 'pass 1\r\npass 2\rprint "é😀" $nope\r\n', "sts")
            self.assertEqual(found[0]["range"], span(2, column, column + 5))
            self.assertEqual(client.change("untitled:1", {"range": span(2, column, column + 5), "text": "1"}), [])
        self.assertEqual(self.capabilities["positionEncoding"], "utf-16")

    def test_text_that_a_source_changes_keeps_its_columns(self):
        for text, place in [("\ufeff+]", span(0, 2, 3)), ("#!/usr/bin/env esokit\n+]", span(1, 1, 2)),
                            ("\ud83d]", span(0, 1, 2))]:
            self.assertEqual(self.client.open(self.uri("a.pipe"), text)[0]["range"], place)

    def test_random_edits_and_requests_on_the_examples(self):
        chance = random.Random(16)
        for extension in EXTENSIONS:
            text = (ROOT / "examples" / f"square{extension}").read_text().replace("\n", "\r\n")
            uri = self.open(f"a{extension}", text)
            for _ in range(25):
                lines = re.findall(r".*\n|.+", text)
                line = chance.randrange(len(lines))
                start = chance.randint(0, len(lines[line].rstrip("\r\n")))
                end = min(start + chance.randrange(4), len(lines[line].rstrip("\r\n")))
                piece = chance.choice(["", "(", "]", '"', "$", " ", "\t", "\r\n", "é", "do", "-"])
                text = "".join([*lines[:line], lines[line][:start], piece, lines[line][end:], *lines[line + 1:]])
                found = self.client.change(uri, {"range": span(line, start, end), "text": piece})
                for method in ("hover", "completion", "signatureHelp", "definition", "references", "documentSymbol",
                               "documentHighlight", "semanticTokens/full", "onTypeFormatting"):
                    self.client.ask(method, uri, line, start)
            self.assertEqual(self.client.change(uri, {"text": text}), found)


class Diagnostics(LspTest):
    def test_every_error_is_shown(self):
        for name, text, lines in [("a.pipe", "+]\n+\n)\n", [0, 2]), ("a.sts", "pass 1)\npass 2\npass 3]\n", [0, 2]),
                                  ("a.st", "e a\ni  a\ni a\nd  a\n", [1, 3]),
                                  ("a.sah", "$i__a\n$i__b do\n$ do\n", [0, 2])]:
            self.assertEqual(self.lines_of(self.client.open(self.uri(name), text)), lines, name)

    def test_imports_on_the_disk_and_in_buffers(self):
        library = self.write("my files é#/lib.sts", "function twice n {* 2 $n}\npass 1)\n").as_uri()
        main = self.open("my files é#/main.sts", "import lib.sts\nprint (twice 2)\n")
        self.assertIn("lib.sts", self.client.diagnostics[main][0]["message"])
        self.assertEqual(self.client.ask("definition", main, 1, 8), [{"uri": library, "range": span(0, 9, 14)}])
        self.assertEqual(self.lines_of(self.client.diagnostics[library]), [1])

        self.client.open(library, "\nfunction twice n {* 2 $n}\n")
        self.assertEqual(self.client.ask("definition", main, 1, 8)[0]["range"], span(1, 9, 14))
        self.assertEqual(self.client.diagnostics, {main: [], library: []})
        for uri, lines in [(library, [1]), (main, [])]:
            self.client.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
            self.client.ask("hover", main)
            self.assertEqual(self.lines_of(self.client.diagnostics[library]), lines)

    def test_nothing_runs_and_no_pipe_is_read(self):
        os.mkfifo(self.folder / "pipe.sts")
        uri = self.open("a.sts", f"import pipe.sts\nimport /dev/stdin\ntouch {self.folder}/ran\nloop 1 {{pass 1}}\n")
        self.assertIsNotNone(self.client.ask("hover", uri, 3, 1))
        self.assertFalse((self.folder / "ran").exists())

    def test_the_shtriped_library_is_assumed(self):
        for text, options in [("e x\n* 6 7 x\np x\n", ["--stdlib"]), (SUM, [])]:
            self.assertEqual(self.client.open(self.uri("a.st"), text), [])
            needed = self.client.request("esokit/runOptions", {"textDocument": {"uri": self.uri("a.st")}})
            self.assertEqual(needed, options)

    def test_quick_fixes(self):
        for name, right, old, new in [("a.sts", AREA, "$height\n", "$heigth\n"), ("a.st", SUM, "i total", "i totl"),
                                      ("b.st", SUM, " d n", "   d n"), ("a.sah", DOUBLE, "\t S", "    S")]:
            with self.subTest(new):
                wrong, uri = right.replace(old, new), self.uri(name)
                found = self.client.open(uri, wrong)[0]
                action = self.client.ask("codeAction", uri, range=found["range"], context={"diagnostics": [found]})[0]
                self.assertEqual(applied(wrong, action["edit"]["changes"][uri]), right)


class Files(LspTest):
    """The disk changes, and nobody tells the server."""

    def test_edits_and_definitions_follow_an_import(self):
        for library, old, comment, main, text, line, column, new in [
            ("lib.sts", TWICE, "# A new first line.\n", "a.sts", "import lib.sts\ntwice 2\n", 1, 0, "double"),
            ("lib.sah", "$m__d(i__n)\n\t $i__m do\ndo\n", "$$ New.\n", "a.sah", "$m__d$lib do\n", 0, 2, "m__t"),
        ]:
            with self.subTest(main):
                path = self.write(library, old)
                uri = self.open(main, text)
                name = self.client.ask("prepareRename", uri, line, column)["placeholder"]
                self.write(library, comment + old)
                edits = self.client.ask("rename", uri, line, column, newName=new)["changes"][path.as_uri()]
                self.assertEqual(applied(comment + old, edits), comment + old.replace(name, new))
                # Neither its size nor its time tells of this change.
                before = path.stat()
                self.write(library, old + comment)
                os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
                found = self.client.ask("definition", uri, line, column)
                self.assertIn((path.as_uri(), 0), [(each["uri"], each["range"]["start"]["line"]) for each in found])

    def test_a_rename_follows_importers_that_change_go_and_come(self):
        for extension, library, importer, comment, column, old, new in [
            ("sts", TWICE, "import lib.sts\ntwice 2\n", "# New.\n", 10, "twice", "double"),
            ("sah", "$m__d(i__n)\ndo\n", "$m__d$lib do\nm__d(1) do\n", "$$ New.\n", 2, "m__d", "m__t"),
        ]:
            with self.subTest(extension):
                uri = self.open(f"lib.{extension}", library)
                changed, _ = (self.write(f"{name}.{extension}", importer) for name in ("changed", "gone"))
                self.assertEqual(len(self.client.ask("rename", uri, 0, column, newName=new)["changes"]), 3)
                changed.write_text(comment + importer)
                made = (self.folder / f"gone.{extension}").rename(self.folder / f"made.{extension}")
                changes = self.client.ask("rename", uri, 0, column, newName=new)["changes"]
                self.assertEqual(set(changes), {uri, changed.as_uri(), made.as_uri()})
                for path in changed, made:
                    text = path.read_text()
                    self.assertEqual(applied(text, changes[path.as_uri()]), text.replace(old, new))

    def test_a_rename_reaches_a_file_that_is_imported_beside_the_definition(self):
        helper = self.write("helper.sts", "function quad n {twice (twice $n)}\n")
        self.write("helpers.sts", "import helper.sts\n")
        self.write("main.sts", "import lib.sts\nimport helpers.sts\nquad 1\n")
        self.write("unrelated.sts", "twice 1\n")
        uri = self.open("lib.sts", TWICE)
        changes = self.client.ask("rename", uri, 0, 10, newName="double")["changes"]
        self.assertEqual(set(changes), {uri, helper.as_uri()})

    def test_diagnostics_follow_imports_that_come_change_and_go(self):
        uri = self.open("a.sts", "import outer.sts\n")

        def shown(name):
            self.client.request("textDocument/hover", {"textDocument": {"uri": "untitled:other"}})
            self.client.ask("hover", uri)
            return len(self.client.diagnostics.get(self.uri(name), []))

        self.assertEqual(shown("a.sts"), 1)
        self.write("outer.sts", "import inner.sts\n")
        self.write("inner.sts", TWICE)
        self.assertEqual(shown("a.sts"), 0)
        self.write("inner.sts", "pass 1)\n")
        self.assertEqual((shown("a.sts"), shown("inner.sts")), (1, 1))
        (self.folder / "inner.sts").unlink()
        self.assertEqual((shown("a.sts"), shown("inner.sts")), (0, 0))

    def test_a_link_to_an_import_is_turned(self):
        first, second = self.write("first.sts", TWICE), self.write("second.sts", TWICE)
        uri = self.open("a.sts", "import lib.sts\ntwice 2\n")
        for target in first, second:
            (self.folder / "lib.sts").unlink(missing_ok=True)
            (self.folder / "lib.sts").symlink_to(target)
            self.assertEqual(self.client.ask("definition", uri, 1, 0)[0]["uri"], target.as_uri())

    def test_file_events_are_asked_for_and_heeded(self):
        client, uri = self.start(), self.uri("a.sts")
        client.initialize({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}})
        self.assertEqual(len(client.open(uri, "import lib.sts\n")), 1)
        self.assertEqual(client.asked[0]["params"]["registrations"][0]["method"], "workspace/didChangeWatchedFiles")
        created = {"uri": self.write("lib.sts", TWICE).as_uri(), "type": 1}
        client.notify("workspace/didChangeWatchedFiles", {"changes": [created]})
        self.assertEqual(client.await_diagnostics(uri, client.count), [])

    def test_paths_stay_below_the_link_that_the_editor_took(self):
        self.write("real/lib/lib.sts", TWICE + "pass 1)\n")
        self.write("real/other.sts", "import lib/lib.sts\ntwice 1\n")
        (self.folder / ".git").mkdir()
        (self.folder / "link").symlink_to("real")
        main, library, other = (self.uri(f"link/{name}.sts") for name in ("main", "lib/lib", "other"))
        for root in self.uri("link"), None:
            client = self.start()
            client.initialize(root=root)
            client.open(main, "import lib/lib.sts\ntwice 2\n")
            self.assertEqual(client.ask("definition", main, 1, 0)[0]["uri"], library)
            self.assertEqual(set(client.ask("rename", main, 1, 0, newName="double")["changes"]), {main, library, other})
            self.assertEqual(set(client.diagnostics), {main, library})
            client.open(self.uri("real/lib/lib.sts"), TWICE)
            self.assertEqual(client.diagnostics[library], [])

    def test_importers_are_found_without_a_root(self):
        above = self.write("project/main.sts", "import lib/lib.sts\ntwice 1\n").as_uri()
        aside = self.write("project/tests/t.sts", "import ../lib/lib.sts\ntwice 1\n").as_uri()
        library = self.write("project/lib/lib.sts", TWICE).as_uri()

        def renamed(cwd, root=None):
            client = self.start(cwd=self.folder / cwd)
            client.initialize(root=root)
            client.open(library, TWICE)
            return set(client.ask("rename", library, 0, 10, newName="double")["changes"])

        self.assertEqual(renamed("project"), {library, above, aside})
        self.assertGreaterEqual(renamed("project/lib"), {library, above})
        self.assertGreaterEqual(renamed("project/lib", self.uri("project/lib")), {library, above})
        (self.folder / "project/.git").mkdir()
        self.assertEqual(renamed("project/lib"), {library, above, aside})


class Names(LspTest):
    def hover(self, *place):
        return self.client.ask("hover", *place)["contents"]["value"]

    def offered(self, name, text):
        """At the `^`, or else at the end."""
        lines = text.split("^")[0].split("\n")
        uri = self.open(name, text.replace("^", ""))
        items = self.client.ask("completion", uri, len(lines) - 1, len(lines[-1]))["items"]
        return [item["label"] for item in items]

    def test_hover(self):
        self.assertEqual(self.hover(self.open("a.sts", AREA), 4, 8), "area width height\n\nThe area of a rectangle.")
        self.assertIn("Adds n to the total.", self.hover(self.open("a.st", SUM), 6, 0))
        self.assertIn("Writes twice", self.hover(self.open("a.sah", DOUBLE), 5, 1))
        self.assertIn("global", self.hover(self.open("a.pipe", "(~#)"), 0, 1))

    def test_a_comment_stays_text_in_markdown(self):
        client = self.start()
        client.initialize({"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
        client.open("untitled:1", "# `a<b` ![x](y) <img>\nfunction ``` {}\n", "sts")
        self.assertEqual(client.ask("hover", "untitled:1", 1, 9)["contents"]["value"],
                         "````sts\n```\n````\n\n`a<b` !\\[x\\](y) \\<img\\>")

    def test_completion(self):
        self.assertEqual(self.offered("a.sts", AREA + "print (are"), ["area"])
        self.assertEqual(self.offered("a.sts", "local price 1\nprint $pri"), ["price"])
        self.assertEqual(self.offered("a.sts", "local price 1\nprin"), ["print"])
        self.assertIn("price", self.offered("a.sts", "local price 1\nprint $"))
        self.assertIn("price", self.offered("a.sts", "local price 1\n$"))
        self.assertIn("n", self.offered("a.st", "f n\n d n\n "))
        dash = {"triggerKind": 2, "triggerCharacter": "-"}
        self.assertEqual(self.client.ask("completion", self.open("a.pipe", "+-"), 0, 2, context=dash)["items"], [])
        self.assertNotIn("price", self.offered("a.sts", "local price 1\n"))
        self.assertEqual(self.offered("a.sts", "# pri"), [])
        self.assertIn("total", self.offered("a.st", SUM + "p to"))
        members = self.offered("a.sah", DOUBLE + "S__-")
        self.assertIn("m__w", members)
        self.assertNotIn("m__d", members)

    def test_nothing_is_completed_where_a_name_is_declared(self):
        for name, start, declaring, using in [
            ("a.st", SUM, ["e ", "e a", "f\n e t", "new t", "new ", "new ^\n i total", "a^\n i total", "f t^\n i t"],
             ["a", "add t", "add ", "f\n i t"]),
            ("a.sts", AREA, ["local ", "local t", "global t", "local a^ 1", "function ", "function a^ {}",
                             "function f t^ {}", "function f ", "function f {local t^}", "local f (function $nil "],
             ["local a $a", "local a (a", "local $", "function f {pr^}", "function f {\n", "function f {^}"]),
            ("a.sah", DOUBLE, ["$", "$m", "$m__^ do", "$m__e(", "$m__e(i__x | m^)", "if(yes)\n\t $S", "$i__x do $m"],
             ["m", "m__d(S", "f__r$m", "$i__x do i__x$S", "$f__g^$math do"]),
        ]:
            for text in declaring + using:
                with self.subTest(text):
                    self.assertEqual(bool(self.offered(name, start + text)), text in using)

    def test_every_predefined_name_is_described(self):
        for name, text in [("a.st", ""), ("a.sts", "import stdlib.sts\n"), ("b.sts", "print $"), ("a.sah", "")]:
            lines = text.split("\n")
            items = self.client.ask("completion", self.open(name, text), len(lines) - 1, len(lines[-1]))["items"]
            self.assertGreater(len(items), 1, name)
            self.assertEqual([item["label"] for item in items if "documentation" not in item], [], name)

    def test_signature_help(self):
        for name, text, line, column, label, active in [
            ("a.sts", AREA + "print (area 3 ", 5, 14, "area width height", 1), ("a.st", SUM + "add ", 7, 4, "add n", 0),
            ("a.sah", DOUBLE + "m__d(", 6, 5, "m__d(i__n)", 0),
        ]:
            found = self.client.ask("signatureHelp", self.open(name, text), line, column)
            self.assertEqual((found["signatures"][0]["label"], found["activeParameter"]), (label, active))

    def test_an_argument_too_many_marks_no_parameter(self):
        for text, marked in [("area 1 2", "height"), ("area 1 2 3", ""), ("area 1 2 3 4", "")]:
            found = self.client.ask("signatureHelp", self.open("a.sts", AREA + text), 5, len(text))
            self.assertEqual(found["signatures"][0]["parameters"][found["activeParameter"]]["label"], marked)

    def test_no_symbol_has_a_blank_name(self):
        text = 'function "" a {local " " 1}\nlocal "\\t" 2\nlocal "\u3000" 3\n'
        flat = self.client.ask("documentSymbol", self.open("a.sts", text))
        self.assertEqual([each["name"][0] for each in flat], ['"'] * 4)
        self.assertEqual((flat[0]["name"], flat[1]["name"], flat[1]["containerName"]), ('""', '" "', '""'))
        self.assertNotIn("", self.offered("a.sts", text))

    def test_definitions_in_the_standard_libraries(self):
        for name, text, line, column, word in [("a.st", "e x\n* 6 7 x\n", 1, 0, "*"),
                                               ("a.sts", "import stdlib.sts\nexpr 1 + 2\n", 1, 0, "expr"),
                                               ("a.sah", "$f__gt$math do\n", 0, 2, "f__gt")]:
            found = self.client.ask("definition", self.open(name, text), line, column)
            place = next(each for each in found if "stdlib" in each["uri"])
            start, end = place["range"]["start"], place["range"]["end"]
            source = Path(unquote(place["uri"][len("file://"):])).read_text().split("\n")
            self.assertEqual(source[start["line"]][start["character"]:end["character"]], word)

    def test_dynamic_scope_gives_every_definition(self):
        uri = self.open("a.sts", "function show {print $n}\nfunction a {local n 1; show}\n"
                                 "function b {local n 2; show}\n")
        self.assertEqual([each["range"]["start"]["line"] for each in self.client.ask("definition", uri, 0, 22)], [1, 2])

    def test_references_and_outline(self):
        uri = self.open("a.st", SUM)
        for with_declaration, lines in [(True, [0, 4, 6]), (False, [4, 6])]:
            found = self.client.ask("references", uri, 4, 4, context={"includeDeclaration": with_declaration})
            self.assertEqual([each["range"]["start"]["line"] for each in found], lines)
        self.assertEqual([each["name"] for each in self.client.ask("documentSymbol", uri)], ["total", "add"])

    def test_semantic_tokens_do_not_span_lines(self):
        data = self.client.ask("semanticTokens/full", self.open("a.st", "[ one\ntwo ]\ne é😀\n"))["data"]
        types = self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
        tokens = [(*data[at:at + 3], types[data[at + 3]]) for at in range(0, len(data), 5)]
        self.assertEqual(tokens[:2] + tokens[3:], [(0, 0, 5, "comment"), (1, 0, 5, "comment"), (0, 2, 3, "variable")])

    def test_enter_indents(self):
        uri = self.open("a.sah", "if(yes)\n\n")
        self.assertEqual(self.client.ask("onTypeFormatting", uri, 1, 0, ch="\n")[0]["newText"], "\t ")

    def test_typing_mends_indents(self):
        for name, text, right in [
            ("a.sah", "if(yes)\n\t \n", "if(yes)\n\n\t "), ("a.sah", "if(yes)\n\t do", "if(yes)\ndo"),
            ("a.sah", "if(yes)\n\t if(no)\n\t \t do", "if(yes)\n\t if(no)\n\t do"),
            ("a.sah", "if(yes)\n\t if(no)\n\t do", None), ("a.sah", "if(yes)\n\t $i__x do", None),
            ("a.sah", "if(yes)\n\t do\n", "if(yes)\ndo\n"),
            ("a.sts", "if 1 {\n    }", "if 1 {\n}"), ("a.sts", 'if 1 {\n    "o', None),
            ("a.pipe", "[\n  ]", "[\n]"), ("a.st", "f\n g\n  i x\n do", None),
        ]:
            with self.subTest(text):
                lines = text.split("\n")
                edits = self.client.ask("onTypeFormatting", self.open(name, text), len(lines) - 1, len(lines[-1]),
                                        ch=text[-1])
                self.assertEqual(applied(text, edits), right or text)

    def test_a_line_that_holds_text_is_indented_on_request(self):
        for name, above, line, indent in [
            ("a.sah", "if(yes)\n\t if(no)\n", "if", "\t \t "), ("a.sah", "if(yes)\n\t if(no)\n", "do $$ c", "\t "),
            ("a.st", "f n\n", "i n", " "), ("a.sts", "if 1 {\n    if 2 {\n", "}", "    "),
        ]:
            with self.subTest(above + line):
                place = self.open(name, above + line), above.count("\n"), 0
                self.assertEqual(self.client.ask("onTypeFormatting", *place, ch="\n"), [])
                edits = self.client.ask("onTypeFormatting", *place, ch="\n", options={"esokit.reindent": True})
                self.assertEqual(applied(above + line, edits), above + indent + line)


class Formatting(LspTest):
    def test_it_gives_what_fmt_gives(self):
        self.assertIs(self.capabilities["documentFormattingProvider"], True)
        for name, text in [("a.sts", '#!/usr/bin/env esokit\nif 1 {\nprint   "é"  \n}\n  '),
                           ("a.st", "\ufefff n \r\n    d n\r\n"), ("a.pipe", "[\n+\n]\n"),
                           ("a.sah", DOUBLE.replace("\t ", "    ")), ("b.sah", DOUBLE.replace("\t ", "\t"))]:
            with self.subTest(name):
                right = self.esokit("fmt", "--lang", name[2:], "-", stdin=text).out
                self.assertNotEqual(right, text)
                self.assertEqual(applied(text, self.client.ask("formatting", self.open(name, text))), right)
                self.assertEqual(self.client.ask("formatting", self.open(name, right)), [])

    def test_a_syntax_error_is_reported(self):
        self.assert_refused(-32803, r"\)", self.client.ask, "formatting", self.open("a.sts", "  pass 1)\n"))


class Rename(LspTest):
    def test_in_each_language(self):
        for name, text, line, column, old, new in [("a.sts", AREA, 2, 8, "width", "w"),
                                                   ("a.st", SUM, 0, 2, " total\n", " sum\n"),
                                                   ("a.sah", DOUBLE, 5, 0, "m__d", "m__t")]:
            uri = self.open(name, text)
            edits = self.client.ask("rename", uri, line, column, newName=new.strip())["changes"][uri]
            self.assertEqual(applied(text, edits), text.replace(old, new))

    def test_it_reaches_closed_importers(self):
        text = "import ../lib.sts\nprint (twice 2)\n"
        main = self.write("inner/main.sts", text).as_uri()
        self.write("stranger.sts", "function twice n {pass $n}\n")
        library = self.open("lib.sts", "function twice n {* 2 $n}\n")
        changes = self.client.ask("rename", library, 0, 10, newName="double")["changes"]
        self.assertEqual(set(changes), {main, library})
        self.assertEqual(applied(text, changes[main]), text.replace("twice", "double"))

    def test_refusals(self):
        for name, text, line, column, new, reason in [
            ("a.sts", AREA, 2, 8, "height", "height"), ("a.sts", AREA, 4, 1, "say", "built-in"),
            ("a.sts", AREA, 4, 8, "print", "print"), ("a.sts", AREA, 4, 8, "two words", "name"),
            ("a.st", SUM, 0, 2, "n", "would change what"), ("a.st", "e x\n* 6 7 x\n", 1, 0, "times", "library"),
            ("a.sah", DOUBLE, 2, 7, "s__n", "type"), ("a.sts", "print $nope\n", 0, 8, "x", "nowhere"),
        ]:
            with self.subTest(name=name, new=new):
                self.assert_refused(-32803, reason, self.client.ask, "rename", self.open(name, text), line, column,
                                    newName=new)
