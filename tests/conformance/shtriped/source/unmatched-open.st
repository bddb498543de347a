e x
p x
[ p x
p x
