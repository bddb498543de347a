: 0 x
p x
: 7 x
p x
! 0 x
p x
! 7 x
p x
