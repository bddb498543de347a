\ Gives 1 and leaves, by a `d` that fails. Otherwise it would give 2.
answer
 e zero
 e value
 i value
 d zero
 i value

e x
answer x
p x
