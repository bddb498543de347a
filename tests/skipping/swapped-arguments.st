\ Two counters that change places in every round.
e X
t X
e Y
t Y
e Z
race a b
 d a
 i Z
 race b a
race X Y
p Z
