\ Plain recursion: the partitions of 55, a Fibonacci number and a value of Ackermann's function.
partitions n most
 one
  = 1
 none
  = 0
 split
  e without
  _d most without
  partitions n without without
  with
   e rest
   - n most rest
   partitions rest most rest
   + without rest without
  e fits
  { most n fits
  ' with fits
  = without
 e way
 ? most split none way
 ? n way one way
 way

fibonacci n
 small
  = n
 large
  e first
  - n 1 first
  fibonacci first first
  e second
  - n 2 second
  fibonacci second second
  + first second
 e way
 < n 2 way
 ? way small large way
 way

ackermann m n
 top
  _i n
 edge
  d m
  ackermann m 1
 inside
  d n
  ackermann m n n
  d m
  ackermann m n
 e way
 ? n inside edge way
 ? m way top way
 way

partitions 55 55 x
. x
fibonacci 30 x
. x
ackermann 3 8 x
. x
