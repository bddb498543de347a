\ A string is an integer in base 100. `H` is the digit 46 and `i` is 79, so `Hi` is 4679, and one more is `Hj`.
e newline
i newline
i newline

e x
r x
p x
s newline
i x
s x
