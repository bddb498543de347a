\ Prints 1 to 100, with Fizz for multiples of 3, Buzz for multiples of 5, and FizzBuzz for both.

\ The digits. They are ordinary variables: Shtriped has no literals.
next x
 i x
e 0
e 1
next 0 1
e 2
next 1 2
e 3
next 2 3
e 4
next 3 4
e 5
next 4 5
e 6
next 5 6
e 7
next 6 7
e 8
next 7 8
e 9
next 8 9

\ Calls f n times.
times f n
 d n
 f
 times f n

\ Prints the character with this two-digit code: 2 for a newline, else its ASCII code less 26.
put tens units
 ten-more
  times one-more 9
  one-more
 one-more
  i units
 times ten-more tens
 s units

fizz
 put 4 4 \ F
 put 7 9 \ i
 put 9 6 \ z
 put 9 6 \ z

buzz
 put 4 0 \ B
 put 9 1 \ u
 put 9 6 \ z
 put 9 6 \ z

\ Gives 1 if x is 0, else 0.
not x
 e answer
 i answer
 d x
 d answer

e number
e plain \ 1 until a word has been said for this number.

\ Gives a function that says the word on every so many calls.
every period word
 e left
 refill
  one-more
   i left
  times one-more period
 refill
 speak
  word
  refill
  d plain
 tick
  d left
  e due
  not left due
  times speak due

e third
every 3 fizz third
e fifth
every 5 buzz fifth

say-number
 p number

line
 i number
 not 0 plain
 third
 fifth
 times say-number plain
 s 2

five-lines
 times line 5
twenty-lines
 times five-lines 4
times twenty-lines 5
