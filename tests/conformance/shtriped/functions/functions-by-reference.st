make
 e n
 next
  i n
call f
 f
e a
make a
call a
call a
e x
a x
p x
