p missing ]
e x
i x
]
e x
p x
