\ X to the 16th, by loops that all share one function.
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
body16
p Z
