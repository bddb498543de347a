f n
 d n
 f n n
e n
t n
f n
