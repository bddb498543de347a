\ Adds true to true. The only test is `d`, which leaves the function at zero.
is-zero n
 e answer
 i answer
 d n
 d answer

add n
 d n
 i sum
 add n

e zero
e true
is-zero zero true

e sum
add true
add true
p sum
