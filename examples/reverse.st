\ Prints a line backwards. A line is one integer in bijective base 100, so its last character is the remainder,
\ from 1 to 100, of a division. Those divisions count up to about 100 to the power of the line's length:
\ they finish only because esokit skips loops.

\ Calls f n times.
times f n
 d n
 f
 times f n

e 2
i 2
i 2

\ Calls f 100 times: that is 2 * 5 * 2 * 5.
hundred-times f
 ten-times f
  five-times
   f
   f
   f
   f
   f
  five-times
  five-times
 ten
  ten-times f
 ten-times ten

e 100
count
 i 100
hundred-times count

\ Gives x - y, or 0 if that would be negative.
subtract x y
 down
  d x
 times down y
 h x

same x
 h x

reverse line
 d line \ Returns if the line is empty.
 i line
 e front
 \ Takes hundreds away for as long as something would be left. What stays in `line` is the last character.
 divide
  e less
  subtract line 100 less
  d less
  i less
  same less line
  i front
  divide
 divide
 s line
 reverse front

e input
r input
reverse input
s 2
