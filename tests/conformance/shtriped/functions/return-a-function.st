make
 inner
  e x
  p x
e f
make f
f
