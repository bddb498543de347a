" Vim settings for Pipe.
if exists("b:did_ftplugin")
  finish
endif
let b:did_ftplugin = 1

setlocal autoindent expandtab shiftwidth=2 softtabstop=2
let b:undo_ftplugin = "setlocal autoindent< expandtab< shiftwidth< softtabstop<"
