\ Reads 0 and prints it once, or reads 1 and prints it for ever.

repeat x
 p x
 d x \ Returns if x is 0.
 i x
 repeat x

e input
t input
repeat input
