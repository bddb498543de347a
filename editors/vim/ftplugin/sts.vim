" Vim settings for SimpleTinyScript.
if exists("b:did_ftplugin")
  finish
endif
let b:did_ftplugin = 1

setlocal autoindent expandtab shiftwidth=4 softtabstop=4 iskeyword+=-
let &l:commentstring = '# %s'
let b:undo_ftplugin = "setlocal autoindent< expandtab< shiftwidth< softtabstop< iskeyword< commentstring<"
