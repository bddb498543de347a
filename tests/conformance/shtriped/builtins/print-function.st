f
 e x
p f
