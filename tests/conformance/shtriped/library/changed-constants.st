i 0
i 1
i 2
i 6
* 3 4 x
. x
^ 3 4 x
. x
->
p x
