\ The body declares, trashes and hides names, built-ins too.
e X
t X
e Z
times f n
 d n
 f
 times f n
e n
round
 i n
 e n
 i n
 h n
 i Z
 i x
  d x
 i Z
times round X
p Z
