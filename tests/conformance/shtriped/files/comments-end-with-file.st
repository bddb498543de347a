p x
