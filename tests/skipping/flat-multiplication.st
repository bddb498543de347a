\ Multiplication as a machine with a state number and one loop.
e X
t X
e Y
t Y
e Z
e state
start
 = 2 state
 d X
 = Y a
 = 1 state
work
 = 0 state
 d a
 i Z
 = 1 state
more
 < state 2
step
 ? state work start c
 c
@ more step
p Z
