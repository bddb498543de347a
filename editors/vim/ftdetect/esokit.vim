" Vim takes .st for Smalltalk, so these set the type outright.
autocmd BufNewFile,BufRead *.[sS][tT] setlocal filetype=shtriped
autocmd BufNewFile,BufRead *.[pP][iI][pP][eE] setlocal filetype=pipe
autocmd BufNewFile,BufRead *.[sS][tT][sS] setlocal filetype=sts
autocmd BufNewFile,BufRead *.[sS][aA][hH] setlocal filetype=sahutorepol
