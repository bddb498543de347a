f n sum
 i sum
 d n
 f n sum
e n
e x
t n
f n x x
p x
