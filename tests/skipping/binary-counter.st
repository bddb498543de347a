\ Eight flags count in binary. Counts the overflows.
e X
t X
e Z
times f n
 d n
 f
 times f n
not x
 e one
 i one
 d x
 d one
when c f
 d c
 f
carry8
 i Z
e bit7
carry7
 when bit7 carry8
 not bit7 bit7
e bit6
carry6
 when bit6 carry7
 not bit6 bit6
e bit5
carry5
 when bit5 carry6
 not bit5 bit5
e bit4
carry4
 when bit4 carry5
 not bit4 bit4
e bit3
carry3
 when bit3 carry4
 not bit3 bit3
e bit2
carry2
 when bit2 carry3
 not bit2 bit2
e bit1
carry1
 when bit1 carry2
 not bit1 bit1
e bit0
carry0
 when bit0 carry1
 not bit0 bit0
times carry0 X
p Z
