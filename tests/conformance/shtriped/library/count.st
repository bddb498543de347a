" _p 4 x
p x
" _p 0 x
p x
