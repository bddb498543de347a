e x
[ never closed
