e up
same f
 h f
make
 e n
 raise
  i n
 same raise up
 show
  p n
e show
make show
up
up
show
