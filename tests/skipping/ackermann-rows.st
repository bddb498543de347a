\ Each row repeats the one before: row 3 doubles X times.
e X
t X
e Z
row0 n
 i n
row1 n
 e value
 i value
 apply
  row0 value value
 i n
 times apply n
 h value
row2 n
 e value
 i value
 apply
  row1 value value
 i n
 times apply n
 h value
row3 n
 e value
 i value
 apply
  row2 value value
 i n
 times apply n
 h value
times f n
 d n
 f
 times f n
row3 X Z
p Z
