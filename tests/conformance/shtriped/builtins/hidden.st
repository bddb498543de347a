e x
i y
 p y
i x
p x
