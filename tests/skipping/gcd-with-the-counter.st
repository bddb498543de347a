\ The sum of gcd(n, 12) for n below X.
e X
t X
e Z
gcd a b
 = a
 d b
 i b
 % a b a
 gcd b a
row n
 gcd n 12 c
 + Z c Z
" row X
p Z
