e x
e y
i x y
