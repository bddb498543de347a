T1 _i 1 x
p x
