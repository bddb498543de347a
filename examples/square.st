\ Reads a size and prints a hollow square of that many lines.

\ Character codes: 2 is a newline, 6 a space and 9 a number sign.
next x
 i x
e 0
e 1
next 0 1
e 2
next 1 2
e 3
next 2 3
e 4
next 3 4
e 5
next 4 5
e 6
next 5 6
e 7
next 6 7
e 8
next 7 8
e 9
next 8 9

\ Calls f n times.
times f n
 d n
 f
 times f n

e size
t size

\ Calls `edge` for the first and the last of `size` places, and `middle` for those between.
span edge middle
 across n
  d n
  edge
  d n
  times middle n
  edge
 across size

wall
 s 9
space
 s 6

solid-row
 span wall wall
 s 2
hollow-row
 span wall space
 s 2

span solid-row hollow-row
