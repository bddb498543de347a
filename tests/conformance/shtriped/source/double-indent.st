f
  e x
