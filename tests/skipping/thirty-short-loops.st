\ Thirty nested loops of X rounds each.
e X
t X
e Z
times f n
 d n
 f
 times f n
body0
 i Z
body1
 times body0 X
body2
 times body1 X
body3
 times body2 X
body4
 times body3 X
body5
 times body4 X
body6
 times body5 X
body7
 times body6 X
body8
 times body7 X
body9
 times body8 X
body10
 times body9 X
body11
 times body10 X
body12
 times body11 X
body13
 times body12 X
body14
 times body13 X
body15
 times body14 X
body16
 times body15 X
body17
 times body16 X
body18
 times body17 X
body19
 times body18 X
body20
 times body19 X
body21
 times body20 X
body22
 times body21 X
body23
 times body22 X
body24
 times body23 X
body25
 times body24 X
body26
 times body25 X
body27
 times body26 X
body28
 times body27 X
body29
 times body28 X
body30
 times body29 X
body30
p Z
