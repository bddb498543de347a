"""Real Neovim, Vim, Helix and Emacs, driven by keys. `./dev test-clients` installs them, and runs this."""
from terminal import TerminalTest, client, printed

TWICE = "function twice n {* 2 $n}\n"
# Its warning shows that the server is up.
WARNING = "print $nope\n"
NESTED = "if(yes)\n\t if(no)\n\t \t $i__x do\n\t do\ndo\n"


class WithServer:
    """What holds in each editor that starts `esokit lsp`. `PROBLEM` is how it shows that there is one."""

    def open_with_problem(self, name):
        self.open(name)
        self.see(self.PROBLEM)

    def test_each_language_gets_diagnostics(self):
        for name, text in [("a b.sts", WARNING), ("a.st", "p nope\n"), ("a.pipe", "é]\n"), ("a.sah", "i__x$1 do\n")]:
            with self.subTest(name):
                self.write(name, text)
                self.open_with_problem(name)

    def test_a_rename_edits_an_import_as_it_is_now(self):
        self.write("lib.sts", TWICE)
        main = f'twice "é😀"; twice 2\nimport lib.sts\n{WARNING}'
        self.write("main.sts", main)
        self.open_with_problem("main.sts")
        self.write("lib.sts", "# A new first line.\n" + TWICE)
        self.rename("double")
        self.await_file("lib.sts", "# A new first line.\n" + TWICE.replace("twice", "double"))
        self.await_file("main.sts", main.replace("twice", "double"))

    def test_importers_follow_a_rename_in_a_folder_below(self):
        self.write("lib/lib.sts", f"twice 1\n{TWICE}{WARNING}")
        importers = {"main.sts": "import lib/lib.sts\ntwice 2\n", "tests/t.sts": "import ../lib/lib.sts\ntwice 3\n"}
        for name, text in importers.items():
            self.write(name, text)
        self.open_with_problem("lib/lib.sts")
        self.rename("double")
        for name, text in importers.items():
            self.await_file(name, text.replace("twice", "double"))

    def test_the_way_into_the_library(self):
        self.write("a.st", "* 6 7 x\np nope\n")
        self.open_with_problem("a.st")
        self.press(*self.DEFINITION)
        self.see(r"shtriped\.st")


class WithVimFiles:
    def edit(self, name, text, keys, expected):
        self.write(name, text)
        self.open(name)
        self.type(keys + "\x1c\x0e:w\n")  # Unlike Escape, this way to normal mode cannot start a key's code.
        self.await_file(name, expected)

    def test_file_types_and_syntax(self):
        for name, text, language, groups in [
            ("a.st", "e x [a [b] c] \\ d", "shtriped", {1: "BuiltIn", 3: "", 12: "BlockComment", 17: "Comment"}),
            ("a.PIPE", "+? so <", "pipe", {1: "Number", 2: "Skip", 4: "Comment", 7: "Transfer"}),
            ("a.sts", 'if $a {say a#1 "#" 2} # c', "sts",
             {1: "Keyword", 4: "Variable", 8: "Action", 14: "Word", 17: "String", 20: "Number", 25: "Comment"}),
            ("a.sah", "m__a('$$' | -1,5) do $$ c", "sahutorepol",
             {1: "Function", 7: "String", 16: "Number", 19: "Keyword", 25: "Comment"}),
        ]:
            with self.subTest(name):
                names = f"map({list(groups)}, 'synIDattr(synID(1, v:val, 1), \"name\")')"
                expected = [language, *(group and language + group for group in groups.values())]
                self.edit(name, text, f":call setline(1, [&filetype] + {names})\n", "\n".join(expected) + "\n")

    def test_sahutorepol_is_typed_with_whole_levels(self):
        self.edit("a.sah", "", "iif(yes)\n\tif(no)\n\t$i__x do\ndo\ndo", NESTED)

    def test_sahutorepols_indents_change_by_whole_levels(self):
        deeper, shallower = NESTED.replace("$", "\t $"), NESTED.replace("\t $", "$")
        for number, (text, keys, expected) in enumerate([
            (NESTED, "3GI\x7f", shallower), (NESTED, "3GA\x04", shallower), (NESTED, "3G<<", shallower),
            (NESTED, "3GA\x14", deeper), (NESTED, "3G0a\t", deeper), (shallower, "3G>>.", deeper),
            (NESTED, "VG>", "".join("\t " + line for line in NESTED.splitlines(True))),
            (NESTED, "2G3<<", "if(yes)\nif(no)\n\t $i__x do\ndo\ndo\n"),
            (NESTED, "4GA\x7fo", NESTED), (NESTED, "GA\x7f", NESTED[:-2] + "\n"),
        ]):
            with self.subTest(keys):
                # A last line tells a file that was saved unchanged from one that was never saved.
                self.edit(f"{number}.sah", text, keys + "\x1c\x0e:$put ='$$'\n", expected + "$$\n")


class Vim(WithVimFiles, TerminalTest):
    def open(self, name):
        self.write(self.home / ".vimrc", "source $VIMRUNTIME/defaults.vim\n" + printed("vim"))
        self.launch("vim", "-n", name)
        self.see(name)


class Neovim(WithServer, WithVimFiles, TerminalTest):
    PROBLEM, DEFINITION = r"^[EW] ", ["C-]"]

    def open(self, name):
        self.write(self.home / ".config/nvim/init.lua", printed("lua"))
        self.launch(client("nvim", "nvim"), "-n", name)
        self.see(name)

    def rename(self, name):
        self.type("grn")
        self.see("New Name")
        self.type(f"\x15{name}\n")
        self.see(rf"{name} \d")
        self.type(":wall\n")


class Helix(WithServer, TerminalTest):
    PROBLEM, DEFINITION = r"● \d", ["g", "d"]
    OWN_ENTRIES = '[language-server.mine]\ncommand = "true"\n\n[[language]]\nname = "rust"\nauto-format = false\n\n'

    def open(self, name):
        self.write(self.home / ".config/helix/languages.toml", self.OWN_ENTRIES + printed("toml"))
        self.launch(client("helix", "hx"), name)
        self.see("NOR")

    def rename(self, name):
        self.type(" r")
        self.see("rename-to")
        self.type(f"\x15{name}\n")
        self.see(rf"{name} \d")
        self.type(":wa\n")

    def test_saving_mends_sahutorepols_indents(self):
        self.write("a.sah", "if(yes)\n\t if(no)\n\t \t i__x$1 do\n\t do\ndo\n")
        self.open_with_problem("a.sah")
        self.type("jjA\n$i__y do")
        self.press("Escape")
        self.see(r"(?s)i__y do.*NOR")
        self.type(":w\n")
        self.await_file("a.sah", "if(yes)\n\t if(no)\n\t \t i__x$1 do\n\t \t $i__y do\n\t do\ndo\n")


class Emacs(WithServer, TerminalTest):
    PROBLEM, DEFINITION = r"\[(0 )?[1-9]", ["M-."]

    def open(self, name):
        # Outside a repository, Eglot starts the server in the file's own folder.
        (self.folder / ".git").mkdir(exist_ok=True)
        # Compiling Emacs's own libraries in the background would take minutes.
        self.write(self.home / ".emacs.d/early-init.el", "(setq native-comp-jit-compilation nil)\n")
        self.write(self.home / ".emacs.d/init.el", printed("elisp"))
        self.launch(client("emacs", "emacs"), "-nw", "--no-splash", name)
        self.see("eglot:")

    def rename(self, name):
        self.press("M-x", "eglot-rename", "Enter")
        self.see("Rename")
        self.type(f"{name}\n")
        self.see(rf"{name} \d")
        self.press("C-u", "C-x", "s")

    def test_sahutorepol_is_typed_with_whole_levels(self):
        self.write("a.sah", "")
        self.open("a.sah")
        self.type(NESTED.replace("\t ", ""))
        self.press("C-x", "C-s")
        self.await_file("a.sah", NESTED)
