e n
t n
step
 e one
 i one
 d n
 d one
fail x
 d x
 p missing
loop
 e done
 step done
 fail done
 loop
loop
