constant x
 get
  p x
e a
e f
i a
constant a f
i a
f
