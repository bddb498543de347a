f
 f
f
