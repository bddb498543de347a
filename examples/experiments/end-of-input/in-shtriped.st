\ Reads a number from an empty input.
e x
t x
p x
