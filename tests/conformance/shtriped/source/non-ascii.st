e before
p before
e é
