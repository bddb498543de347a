\ Takes one from zero. The `d` fails, and that leaves the function.
lower
 d x

e x
lower
p x
