\ Counts the rounds of a loop on n, which is zero.
e n
e rounds

loop
 d n
 i rounds
 loop

loop
p rounds
