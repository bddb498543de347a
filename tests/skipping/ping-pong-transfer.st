\ A quantity is poured back and forth, and loses one each time.
e X
t X
e Z
pick c x y
 h y
 d c
 h x
e a
right
 d X
 i a
 i Z
 right
left
 d a
 i X
 left
loop
 right
 d a
 left
 loop
loop
p Z
