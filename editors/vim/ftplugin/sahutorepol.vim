" Vim settings for SaHuTOrEPoL.
if exists("b:did_ftplugin")
  finish
endif
let b:did_ftplugin = 1

" A level of indent is a tab and a space, which Vim must copy and not tidy.
setlocal autoindent copyindent preserveindent noexpandtab
let &l:commentstring = '$$ %s'
let b:undo_ftplugin = "setlocal autoindent< copyindent< preserveindent< expandtab< commentstring<"

" Without such an autocommand, Vim gathers keys that are typed ahead, and the mappings below would see the line as it
" was before those.
augroup sahutorepol
  autocmd! * <buffer>
  autocmd InsertCharPre <buffer> :
augroup END
let b:undo_ftplugin .= " | execute 'autocmd! sahutorepol * <buffer>'"

function! s:map(mode, keys, expression) abort
  execute a:mode . "noremap <buffer> <expr>" a:keys a:expression
  let b:undo_ftplugin .= printf(" | silent! execute '%sunmap <buffer> %s'", a:mode, a:keys)
endfunction

let s:indent = '"<Cmd>call sahutorepol#shift_line(1)<CR>"'
let s:dedent = '"<Cmd>call sahutorepol#shift_line(-1)<CR>"'
call s:map("i", "<Tab>", 'sahutorepol#is_in_indent() ? ' . s:indent . ' : "<C-V><Tab> "')
call s:map("i", "<BS>", 'sahutorepol#is_in_indent() ? ' . s:dedent . ' : "<BS>"')
call s:map("i", "<C-H>", 'sahutorepol#is_in_indent() ? ' . s:dedent . ' : "<C-H>"')
call s:map("i", "<C-T>", s:indent)
call s:map("i", "<C-D>", s:dedent)
call s:map("i", "o", 'sahutorepol#closes_block() ? "o" . ' . s:dedent . ' : "o"')
call s:map("n", ">", "sahutorepol#operator(1)")
call s:map("n", "<lt>", "sahutorepol#operator(-1)")
call s:map("n", ">>", 'sahutorepol#operator(1) . "_"')
call s:map("n", "<lt><lt>", 'sahutorepol#operator(-1) . "_"')
call s:map("x", ">", "sahutorepol#operator(v:count1)")
call s:map("x", "<lt>", "sahutorepol#operator(-v:count1)")
