h x
