\ A grid of X by Y: the sum of the smaller coordinate. The inner loop changes phase at a moving place.
e X
t X
e Y
t Y
e Z
row u
 cell v
  ( u v v
  + Z v Z
 " cell Y
" row X
p Z
