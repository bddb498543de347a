e	x
