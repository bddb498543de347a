\ The steps of the Collatz sequence: each is skipped, the sequence is not.
e X
t X
e Z
e odd
more
 > X 1
halve
 / X 2 X
triple
 * 3 X X
 i X
round
 % X 2 odd
 ? odd triple halve a
 a
 i Z
@ more round
p Z
