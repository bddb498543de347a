times f n
 d n
 f
 times f n
e n
e total
t n
one
 i total
row
 times one n
times row n
p total
