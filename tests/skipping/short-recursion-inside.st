\ The body holds recursion that is no loop.
e X
t X
e Y
t Y
e Z
times f n
 d n
 f
 times f n
walk n
 i Z
 d n
 walk n
 walk n
 i Z
round
 walk Y
times round X
p Z
