f
 p 1
i x
' f 3 x
' f 0
p x
