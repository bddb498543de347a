e x
i x 
p x
