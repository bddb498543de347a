f a b a
 p a
