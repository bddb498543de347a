" Vim settings for SaHuTOrEPoL.
if exists("b:did_ftplugin")
  finish
endif
let b:did_ftplugin = 1

" A level of indent is a tab and a space, which Vim must copy and not tidy.
setlocal autoindent copyindent preserveindent noexpandtab
let &l:commentstring = '$$ %s'
inoremap <buffer> <Tab> <C-V><Tab><Space>
let b:undo_ftplugin = "setlocal autoindent< copyindent< preserveindent< expandtab< commentstring< | silent! iunmap <buffer> <Tab>"
