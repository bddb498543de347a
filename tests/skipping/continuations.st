\ The loop goes on through closures made in its body.
e X
t X
e Z
pick c x y
 h y
 d c
 h x
loop n
 again
  d n
  i Z
  loop n
 done
  i Z
 e next
 pick n again done next
 next
loop X
p Z
