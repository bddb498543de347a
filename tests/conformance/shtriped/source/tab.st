f
	e x
