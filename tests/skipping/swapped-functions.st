\ The two bodies change places in every round.
e X
t X
e Z
once
 i Z
thrice
 i Z
 i Z
 i Z
loop f g n
 d n
 f
 loop g f n
loop once thrice X
p Z
