" A level of SaHuTOrEPoL's indent is a tab and a space. Vim's own commands know only one or the other, so the file
" type's plugin gives their keys to these, which add and remove whole levels.
let s:level = "\t "

" A tab makes a level with or without its space, and so do four spaces.
function! s:levels(number) abort
  return len(substitute(matchstr(getline(a:number), '^\s*'), '\t \=\| \{1,4}', '.', 'g'))
endfunction

function! s:set_levels(number, levels) abort
  call setline(a:number, repeat(s:level, a:levels) . matchstr(getline(a:number), '\S.*'))
endfunction

" Shifts the cursor's line, and keeps the cursor on its text.
function! sahutorepol#shift_line(by) abort
  let l:from_end = col("$") - col(".")
  call s:set_levels(".", s:levels(".") + a:by)
  call cursor(0, max([1, col("$") - l:from_end]))
endfunction

" Gives the keys that start an operator, so that motions, counts and `.` work as they do for `>`.
function! sahutorepol#operator(by) abort
  let s:by = a:by
  set operatorfunc=sahutorepol#shift_marked
  return "g@"
endfunction

function! sahutorepol#shift_marked(type) abort
  for l:number in range(line("'["), line("']"))
    if getline(l:number) != ""
      call s:set_levels(l:number, s:levels(l:number) + s:by)
    endif
  endfor
  normal! ^
endfunction

function! sahutorepol#is_in_indent() abort
  return col(".") > 1 && strpart(getline("."), 0, col(".") - 1) =~# '^\s\+$' && getline(".")[0] == "\t"
endfunction

" Whether typing `o` makes the line a `do` that still has the indent of the body which it closes. Of the lines of code,
" only a block's header does not end in `do`.
function! sahutorepol#closes_block() abort
  if getline(".") !~# '^\s\+d$' || col(".") != col("$")
    return 0
  endif
  let l:above = prevnonblank(line(".") - 1)
  while getline(l:above) =~# '^\s*\$\$'
    let l:above = prevnonblank(l:above - 1)
  endwhile
  let l:is_header = getline(l:above) !~# '\<do\s*\(\$\$.*\)\=$'
  return l:above > 0 && s:levels(".") == s:levels(l:above) + l:is_header
endfunction
