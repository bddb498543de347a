\ Takes the difference from each number in turn.
e X
t X
e Z
row n
 - n Z Z
" row X
p Z
