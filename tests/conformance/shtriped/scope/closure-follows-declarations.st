e x
i x
f
 show
  p x
 show
 e x
 show
 h x
 show
f
