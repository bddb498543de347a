e before
p before
f
	e x
