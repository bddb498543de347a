\ The first number whose cube passes X.
e X
t X
e Z
fits
 e cube
 * Z Z cube
 * cube Z cube
 { cube X
up
 i Z
@ fits up
p Z
