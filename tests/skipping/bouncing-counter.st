\ A counter climbs to Y, falls to 0, and so on. Its place after X steps.
e X
t X
e Y
t Y
e Z
pick c x y
 h y
 d c
 h x
less x y
 d y
 e one
 i one
 d x
 less x y
rise n
 d n
 i Z
 e next
 less Z Y next
 pick next rise fall next
 next n
fall n
 d n
 d Z
 e next
 pick Z fall rise next
 next n
rise X
p Z
