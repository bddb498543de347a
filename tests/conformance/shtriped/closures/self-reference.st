make
 self
  self
loop n
 d n
 make
 loop n
e n
t n
loop n
p n
