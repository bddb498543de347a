\ Prints 1, takes one from zero, and prints 2.
e empty
e step

i step
p step
d empty
i step
p step
