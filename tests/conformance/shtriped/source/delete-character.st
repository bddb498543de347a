e before
p before
e a
