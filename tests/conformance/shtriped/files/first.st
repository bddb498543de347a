e x
i x
show
 p x
