\ Adds one to "A", which is the integer 39.
three
 i x
 i x
 i x
thirteen
 three
 three
 three
 three
 i x

e x
thirteen
thirteen
thirteen

i x
s x
