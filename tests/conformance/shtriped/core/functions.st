show n
 d n
 p n
e x
show x
i x
i x
show x
