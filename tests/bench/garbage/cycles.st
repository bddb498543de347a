\ Each `self` is a closure that its own scope holds. Printing the empty string keeps the loop from being skipped.
e size
t size
e nothing
e kept
make
 self
  self
repeat n
 d n
 make kept
 s nothing
 repeat n
repeat size
p size
