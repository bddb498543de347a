e x
inner
 d x
outer
 inner
 i x
outer
p x
