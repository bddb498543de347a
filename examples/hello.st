\ Prints "Hello, World!" and a newline.

\ The digits. They are ordinary variables: Shtriped has no literals.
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

\ Prints the character with this two-digit code: 2 for a newline, else its ASCII code less 26.
put tens units
 ten-more
  times one-more 9
  one-more
 one-more
  i units
 times ten-more tens
 s units

put 4 6 \ H
put 7 5 \ e
put 8 2 \ l
put 8 2 \ l
put 8 5 \ o
put 1 8 \ ,
put 0 6 \ space
put 6 1 \ W
put 8 5 \ o
put 8 8 \ r
put 8 2 \ l
put 7 4 \ d
put 0 7 \ !
put 0 2 \ newline
