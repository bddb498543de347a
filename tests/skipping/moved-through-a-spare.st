\ Multiplication as on a counter machine: Y is drained into a spare, and poured back.
e X
t X
e Y
t Y
e Z
e spare
drain
 d Y
 i Z
 i spare
 drain
restore
 d spare
 i Y
 restore
loop
 d X
 drain
 restore
 loop
loop
p Z
