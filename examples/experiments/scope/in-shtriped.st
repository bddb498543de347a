\ `show` reads x, while its caller has another x.
e x

show
 p x

caller
 e x
 i x
 show

caller
