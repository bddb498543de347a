\ Division by two states that hand over to each other by tail calls.
e X
t X
e Y
t Y
e Z
pick c x y
 h y
 d c
 h x
take x y
 d x
 d y
 e next
 pick y take refill next
 next x y
refill x y
 i Z
 take x Y
take X Y
p Z
