e x
e X
i X
p x
p X
