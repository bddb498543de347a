e before
p before
e	x
