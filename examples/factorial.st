\ Prints 100 factorial, a number of 158 digits, by counting up to it. With --no-optimize it would never finish.

\ Calls f n times.
times f n
 d n
 f
 times f n

\ Gives x * y.
multiply x y
 e product
 add-one
  i product
 add-x
  times add-one x
 times add-x y
 h product

factorial n
 e result
 i result
 e factor
 next-factor
  i factor
  multiply result factor result
 times next-factor n
 h result

e 2
i 2
i 2
e 10
multiply 2 2 10
i 10
multiply 10 2 10
e 100
multiply 10 10 100

e answer
factorial 100 answer
p answer
s 2
