\ The sum of X, X - 1, ... 1, with the counter as the inner count.
e X
t X
e Z
drain n
 d n
 i Z
 drain n
loop n
 drain n
 d n
 loop n
loop X
p Z
