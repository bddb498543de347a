\ A 64-bit linear congruential generator, which Lua gets from the overflow of its integers.
e modulus
^ 2 64 modulus
e factor
^ 3 39 factor
e top
^ 2 60 top
e seed
e total
step
 * seed factor seed
 i seed
 % seed modulus seed
 e digit
 / seed top digit
 + total digit total
e count
^ 10 6 count
' step count
. total
