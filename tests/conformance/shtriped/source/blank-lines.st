e x  
f	

 i x 
     
 i x
f
p x
