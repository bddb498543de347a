count n
 p n
 d n
 count n
e x
t x
count x
