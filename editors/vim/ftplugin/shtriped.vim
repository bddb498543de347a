" Vim settings for Shtriped.
if exists("b:did_ftplugin")
  finish
endif
let b:did_ftplugin = 1

setlocal autoindent expandtab shiftwidth=1 softtabstop=1
let &l:commentstring = '\ %s'
let b:undo_ftplugin = "setlocal autoindent< expandtab< shiftwidth< softtabstop< commentstring<"
