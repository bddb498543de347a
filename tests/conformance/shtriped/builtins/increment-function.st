f
 e x
i f
