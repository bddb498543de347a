\ Builds a sentence as one integer of 106 digits, by doubling and adding, and prints it with a single `s`.
\ All of that is done by `i`, one at a time. With --no-optimize it would never finish.

e 0
e 1
i 1
e sentence

add n
 d n
 i sentence
 add n

\ Appends a binary digit.
bit digit
 add sentence
 add digit

nibble a b c f
 bit a
 bit b
 bit c
 bit f

bits A B C D E F G H I J K L M N O P
 nibble A B C D
 nibble E F G H
 nibble I J K L
 nibble M N O P

bits 0 1 1 1 0 1 0 0 1 1 0 0 1 1 1 0
bits 1 1 0 1 0 0 1 1 0 1 0 0 1 0 1 0
bits 0 0 0 1 1 0 1 0 1 0 1 0 0 0 0 0
bits 0 1 0 0 1 0 0 0 1 1 0 0 1 0 1 0
bits 1 1 1 1 1 1 1 1 1 1 0 0 0 0 0 1
bits 1 1 0 1 0 0 1 1 0 0 0 1 1 0 1 0
bits 0 0 1 0 0 0 1 1 0 0 1 0 1 1 0 0
bits 1 1 1 0 0 1 1 0 0 1 1 0 0 0 1 1
bits 0 1 1 1 1 0 1 1 0 1 0 0 1 1 0 1
bits 1 0 0 0 0 0 0 1 1 1 1 1 1 1 0 1
bits 0 1 0 0 1 0 0 1 1 1 1 1 0 0 1 1
bits 0 1 0 0 0 1 0 1 0 1 0 1 0 1 0 1
bits 0 0 0 0 1 1 0 1 0 0 0 0 1 0 0 1
bits 1 0 1 1 0 0 0 1 0 1 0 0 1 0 1 1
bits 1 0 1 0 0 0 0 0 0 0 1 1 1 1 0 1
bits 0 0 0 0 0 0 0 1 0 0 0 0 1 1 1 0
bits 0 1 1 0 1 0 1 0 0 1 1 0 1 1 0 1
bits 0 1 1 1 1 1 1 0 0 0 1 0 0 0 1 0
bits 0 0 0 1 0 1 1 1 0 1 0 1 0 1 1 1
bits 0 1 0 0 1 1 0 1 0 0 0 1 0 1 1 0
bits 0 0 0 1 0 1 1 0 0 0 0 0 1 1 1 1
bits 0 0 0 0 0 0 0 1 0 1 1 0 0 0 1 0
s sentence
