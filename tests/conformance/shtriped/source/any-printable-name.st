e 42
e ~!@#$%
e constructor
i 42
p 42
p ~!@#$%
p constructor
