e x
