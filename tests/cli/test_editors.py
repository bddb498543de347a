"""Headless Neovim, with the Vim files of editors/vim and the lines that docs/editors.md gives."""
import json
import os
import re
import shutil
import subprocess
import unittest

from harness import ESOKIT, PATIENCE, ROOT, CliTest

PRELUDE = f"""
local function wait_for(condition) assert(vim.wait({PATIENCE * 500}, condition), "timed out") end
local function attached() wait_for(function() return next(vim.lsp.buf_get_clients(0)) ~= nil end) end
local function lines() return vim.api.nvim_buf_get_lines(0, 0, -1, true) end
local function ask(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, {{line, column}})
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {{}})
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, {PATIENCE * 500}))
  return reply.result
end
"""


@unittest.skipUnless(shutil.which("nvim"), "Neovim is not installed")
class Neovim(CliTest):
    def edit(self, name, text, script, setup=""):
        """Gives what the Lua script returns."""
        self.write(name, text)
        self.write("init.lua", f"vim.opt.runtimepath:prepend([[{ROOT}/editors/vim]])\n{setup}")
        self.write("script.lua", f"{PRELUDE}io.stdout:write(vim.fn.json_encode((function() {script} end)()))")
        env = {**os.environ, "PATH": f"{ESOKIT.parent}:{os.environ['PATH']}", "HOME": str(self.folder)}
        env = {key: value for key, value in env.items() if not key.startswith("XDG_")}
        command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", name, "+luafile script.lua", "+qa!"]
        done = subprocess.run(command, cwd=self.folder, env=env, input=b"", capture_output=True, timeout=PATIENCE)
        self.assertTrue(done.stdout, done.stderr.decode())
        return json.loads(done.stdout)

    def edit_with_server(self, name, text, script):
        setup = re.search(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.DOTALL)[1]
        return self.edit(name, text, "attached()\n" + script, setup)

    def test_diagnostics_follow_the_typing(self):
        for name, mistake, column in [("a b.sts", 'print "😀" $nope', 13), ("a.st", "p nope", 2),
                                      ("a.pipe", "é]", 2), ("a.sah", "i__x$1 do", 0)]:
            with self.subTest(name):
                place = self.edit_with_server(name, "\r\n", f"""
                    vim.api.nvim_buf_set_lines(0, 1, 1, true, {{[==[{mistake} ]==]}})
                    wait_for(function() return #vim.diagnostic.get(0) > 0 end)
                    local found = vim.diagnostic.get(0)[1]
                    vim.api.nvim_buf_set_lines(0, 1, 2, true, {{}})
                    wait_for(function() return #vim.diagnostic.get(0) == 0 end)
                    return {{found.lnum, found.col}}""")
                self.assertEqual(place, [1, column])

    def test_rename_and_the_way_into_the_library(self):
        renamed, file, line = self.edit_with_server("a.st", "e x\n* 6 7 [é😀]x\n", """
            vim.lsp.util.apply_workspace_edit(ask("rename", 1, 2, {newName = "answer"}), "utf-16")
            local renamed = lines()
            vim.lsp.util.jump_to_location(ask("definition", 2, 0)[1], "utf-16")
            return {renamed, vim.fn.expand("%:t"), vim.fn.getline(".")}""")
        self.assertEqual((renamed, file, line[:2]), (["e answer", "* 6 7 [é😀]answer"], "shtriped.st", "* "))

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
                found = self.edit(name, text, f"""return {{vim.bo.filetype, vim.tbl_map(function(column)
                    return vim.fn.synIDattr(vim.fn.synID(1, column, 1), "name") end,
                    {{{", ".join(map(str, groups))}}})}}""")
                self.assertEqual(found, [language, [group and language + group for group in groups.values()]])

    def test_sahutorepols_indent_survives(self):
        typed = self.edit("a.sah", "", r"""vim.cmd("normal i\t\ta\rb") return lines()""")
        self.assertEqual(typed, ["\t \t a", "\t \t b"])
