_i 4 x
_p x
_d 4 x
_p x
_d 0 x
_p x
_t x x
_p x
_r x x
_s x
" _p 3
