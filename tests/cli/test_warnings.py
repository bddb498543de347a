"""What a run and `check` tell a newcomer whose program does not do what it seems to."""
import json

from harness import ROOT, CliTest

LIBRARY = "import stdlib.sts\n"
MAP = LIBRARY + "local m (hashmap k 1 list (array) inner (hashmap old 1))\n"


class Warnings(CliTest):
    def warnings(self, file, source):
        result = self.esokit("check", "--format", "json", self.write(file, source + "\n"))
        self.assertEqual(result.status, 0, result.out)
        return [found["message"] for found in json.loads(result.out)["diagnostics"]]

    def assert_one_each(self, file, cases, before=""):
        for source, words in cases:
            with self.subTest(source):
                found = self.warnings(file, before + source)
                self.assertEqual(len(found), 1, found)
                self.assertIn(words, found[0])

    def assert_none(self, file, sources, before=""):
        for source in sources:
            with self.subTest(source):
                self.assertEqual(self.warnings(file, before + source), [])

    def test_commands_that_do_nothing_warn_once_and_the_run_goes_on(self):
        for command, words in [("return 0", "`pass`"), ("break", "condition"), ("continue", "`if`"),
                               ("n=5", "`set $n value`"), ("export A=1", "setenv"), ("unset n", "`set $name $nil`")]:
            source = f"local i 0\nloop (< $i 3) {{\n    {command}\n    print (++ $i)\n}}"
            self.assert_one_each("a.sts", [(source, words)])
            for flags in ([], ["--no-optimize"]):
                with self.subTest(command, flags=flags):
                    result = self.esokit(*flags, "a.sts")
                    self.assertEqual((result.status, result.out, result.err.count("warning")), (0, "1\n2\n3\n", 1))
                    self.assertRegex(result.err, r"^a.sts:3:5: warning: ")
                    self.assertIn(words, result.err)

    def test_commands_that_do_something_do_not(self):
        for source in ["function return x {pass $x}; print (return 1)", "A=1 env >/dev/null", "export A=1 && true",
                       "local tool echo; $tool a > /dev/null; $tool > /dev/null", "echo a | cat",
                       "function run tool out {$tool > $out}; run echo /dev/null", "local say print; $say + 1"]:
            self.assert_none("a.sts", [source])
            self.assertEqual(self.esokit("a.sts").err, "")

    def test_a_run_and_check_give_the_same_advice_with_or_without_the_shell(self):
        for source, words in [("while (< 1 0) {}", "write `loop"), ("for i in (array) {}", "`loop"),
                              ("if 0 {}\nelif 1 {}", "write `elseif`"), ("var x 1", "`local name value`"),
                              ("def f {}", "`function name"), ("print (len abc)", "`sizeof`"),
                              ("total = 1", "`set $total value`"), ("local n 1; n = 2", "`set $n value`"),
                              ("local n 1; n++", "`++ $n`"), ("print (1 + 2)", "`+ 1 2`"),
                              (LIBRARY + "expr (1 + 2) * 3", '"(" 1 + 2 ")"'), ("print (5)", "`pass`"),
                              ("local a (array\n  1 2\n  3 4)", "`\\`"), ("local a (array x\n  pear\n)", "`\\`"),
                              ('print "a"\n  "b"\n  ', "`\\`")]:
            self.assert_one_each("a.sts", [(source, words)])
            for flags in ([], ["--sandbox"]):
                with self.subTest(source, flags=flags):
                    result = self.esokit(*flags, "a.sts")
                    self.assertEqual(result.status, 1)
                    self.assertRegex(result.err, r"^a.sts:\d+:\d+: error: `.+` is not an action")
                    self.assertIn(words, result.err.splitlines()[0])

    def test_a_variable_that_is_taken_for_an_action(self):
        for source, words in [("print ($a < 2)", "`< $a 2`"), ("$a = 2", "`set $a value`"),
                              ("expr ($a + 2) * 3", '"(" $a + 2 ")"'), ("print (array\n  $a\n  $a)", "`\\`")]:
            self.assert_one_each("a.sts", [(source, words)], LIBRARY + "local a 1\n")
            for flags in ([], ["--no-optimize"], ["--sandbox"]):
                with self.subTest(source, flags=flags):
                    self.assertIn(words, self.esokit(*flags, "a.sts").err.splitlines()[0])

    def test_the_sandbox_mentions_the_shell_only_in_a_note(self):
        for source, words in [("return 1", "`pass`"), ("echo hi", "`print`"), ("// hi", "`#`"), ("uname", "function")]:
            with self.subTest(source):
                lines = self.esokit("--sandbox", self.write("a.sts", source)).err.splitlines()
                self.assertIn("is not an action or a function", lines[0])
                self.assertIn(words, lines[0])
                self.assertIn("needs the shell", lines[-1])

    def test_other_habits(self):
        self.assert_one_each("a.sts", [("local a 1; print ($a + 2)", "`+ $a 2`"), ("local a 1; $a += 2", "`+= $a value`"),
                                       ("if 0 {}\nelse if 1 {}", "`elseif`"), ("if 1 then {}", "braces"),
                                       ("local a (array\n  (array 1)\n  (array 2))", "`\\`"), ("// hi", "`#`"),
                                       ("sum = 0", "`local sum value`"), ("wait += 1", "`+= $wait value`"),
                                       ('eval "pass 1"; while 0 {}', "`loop"), ('eval "pass 1"; for 0 {}', "`loop")])
        self.assert_none("a.sts", ["echo = 1", 'eval "function while a {}"; while 0', 'eval "function break {}"; break',
                                   "function f a [\n  get $a 0\n  print valid\n]"])

    def test_a_value_that_a_body_drops(self):
        self.assert_one_each("a.sts", [
            ("function f a b {if (> $a $b) {pass $a}\nelse {pass $b}}\nprint (f 1 2)", "`if` gives 1 or 0"),
            ("function f a {if $a {print a}\nelse {+ $a 1}}\nfunction g {f 1}\nprint (g)", "`else` gives 1"),
            ("function f a {if $a {pass 1}\nelse {pass 0}}\nif (f 1) {}", "`if` gives"),
            ("function f n {if (< $n 2) {pass 1}\n* $n (f (- $n 1))}", "does not stop here"),
            ("function f n {loop $n {if (-- $n) {pass $n}}\npass -1}\nprint (f 2)", "does not stop here"),
            ("local f (function $nil a {if $a {pass 5}\nelse {pass 6}})\nprint (call $f 1)", "`if` gives"),
            ("function f a {if $a {<< $a 3}\nelse {& $a 1}}\nprint (f 1)", "`if` gives"),
            ("function f a b {if $a {pass 0}\nelseif $b {pass 1}\npass 2}\nprint (f 1 1)", "does not stop here"),
            ("local x (if 1 {pass a})", "`if` gives")])
        self.assert_none("a.sts", [
            "function f a {if $a {pass $a}\nelse {pass 2}}\nf 1",
            "function f a {if $a {pass 1}}\nprint (f 1)",
            "function f a {if $a {print a}}\nprint (f 1)",
            "function f a {local r 0\nif $a {set $r 1}\nelse {pass 0}\npass $r}\nprint (f 1)"])

    def test_a_comparison_of_different_types(self):
        self.assert_one_each("a.sts", [("print (!= $m $nil)", "`! (== $m $nil)`"), ("print (!= $nil $m)", "not nil"),
                                       ("print (expr $m != $nil)", "not nil"),
                                       ("print (== (typeof $m) STS_ARRAY)", "a number and a string"),
                                       ("print (== (< 1 2) $true)", "a number and a boolean"),
                                       ("print (< (stdin-read 1) 5)", "a string and a number")], MAP)
        self.assert_none("a.sts", ["print (== $m $nil) (!= $m 1) (== 1 a) (!= (typeof $m) (STS_NIL))"], MAP)

    def test_a_change_to_a_copy(self):
        changes = ["++ (hashmap-get $m k)", "-- (hashmap-get $m k)", "*= (hashmap-get $m k) 2", "set (hashmap-get $m k) 2",
                   "insert (hashmap-get $m list) 0 1", "remove (hashmap-get $m list) 0",
                   "hashmap-set (hashmap-get $m inner) new 1", "hashmap-remove (hashmap-get $m inner) old",
                   "function f {++ (hashmap-get $m k)}; f", "insert (copy $m) 0 1", "local s abc; set (get $s 0) x"]
        changes += ["hashmap-replace (hashmap-get $m inner) new 1",
                    "hashmap-set $m a (hashmap); hashmap-set (hashmap-get $m a) (string b) 1"]
        self.assert_one_each("a.sts", [(change, "copy") for change in changes], MAP)
        self.assert_none("a.sts", ["hashmap-set $m k (++ (hashmap-get $m k))", "hashmap-set (hashmap-get $m inner) old 2",
                                   "++ (get (hashmap-get $m list) 0)", "local s (array a); set (get $s 0) x",
                                   "function f {++ (hashmap-get $m k)}; print (f)",
                                   "hashmap-replace (hashmap-get $m inner) old 2",
                                   "local other (hashmap); local key old; hashmap-set (hashmap-get $m inner) $key 2",
                                   "function hashmap-get a b {pass $a}; ++ (hashmap-get $m k)"], MAP)

    def test_a_name_from_a_library_that_is_not_loaded(self):
        for file, source, words in [("a.st", "e r1\n+ r1 r1 r1", "--stdlib"), ("a.st", "e T4\nT1 T4 T4", "--stdlib"),
                                    ("a.st", "p 2", "but --stdlib declares"), ("a.st", "p 100", "only 0 to 99"),
                                    ("a.st", "p x", "`e x`"), ("a.st", "f g\n g\nf p", "`_p`"),
                                    ("a.sah", "f__ml(1 | 2) do", "`$f__ml$math do`"),
                                    ("a.sah", "$f__ti$math do", "`strmod` has it")]:
            self.assert_one_each(file, [(source, words)])
            self.assertIn(words, self.esokit(file).err)

    def test_dots_that_do_not_join_as_they_read(self):
        start = "$S__ do\n$i__n do\n$n__x do\n$s__a do\n"
        cases = [('"a"."b"."c"', '("a"."b")."c"', "abc"), ('"a" . (i__n.1) . "c."."d"', '(("a".(i__n.1))."c.")."d"', "a1c.d"),
                 ('("(".s__a)."b".(")")', '(("(".s__a)."b").(")")', "(b)"),
                 ('"a"."b".s__a', '("a"."b").s__a', "ab"), ('i__n." apples"', 's(i__n)." apples"', "0 apples"), ('i__n."\\n"', 's(i__n)."\\n"', "0\n"),
                 ('i__n.2." of ".s__a', '(s(i__n.2)." of ").s__a', "2 of "), ('n__x."m"', 's(n__x)."m"', "0.0m")]
        for written, meant, output in cases:
            self.assert_one_each("a.sah", [(f"S__-m__w({written}) do", f"did you mean `{meant}`?")], start)
            self.assert_none("a.sah", [f"S__-m__w({meant}) do"], start)
            self.assertEqual(self.esokit("a.sah").out, output)
        self.assert_none("a.sah", ['s__a$"(".")".s__a do', 's__a$s__a."-"."-" do', "S__-m__w(0.s__a) do", 'i__n$i__n."0" do',
                                   'if(i__n."a word")\n\t i__n$1.2.3 do\ndo'], start)

    def test_the_benchmarks_are_clean(self):
        for program in ROOT.glob("tests/bench/**/*"):
            if program.suffix in (".sts", ".sah"):
                self.assertEqual(self.esokit("check", program).err, "")
