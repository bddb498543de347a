\ Counts the pairs u > v below X whose sum is a multiple of 3.
e X
t X
e Z
row u
 cell v
  + u v a
  % a 3 a
  ! a a
  + Z a Z
 " cell u
" row X
p Z
