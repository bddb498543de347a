test
 < n 3
body
 p n
 i n
i x
@ test body x
p x
