[one
two]
[three]p missing
