count n
 d n
 e x
 i x
 count n
e n
t n
e v
i v
count n v
p v
