e zero
stop
 d zero
caller
 e x
 i x
 i x
 stop
e v
i v
caller v
p v
