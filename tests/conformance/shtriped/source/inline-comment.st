\ p x
e x \ i x
i x\i x
p x
