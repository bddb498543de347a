p  x
