e x
p x
p missing
p x
