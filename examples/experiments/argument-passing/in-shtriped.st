\ `raise` adds one to its parameter.
raise n
 i n

e x
raise x
p x
