\ Counts the points of an X by X grid with 2u + 3v below X.
e X
t X
e Z
row u
 cell v
  * 2 u a
  * 3 v b
  + a b a
  < a X a
  + Z a Z
 " cell X
" row X
p Z
