e constructor
e __proto__
i constructor
p constructor
p __proto__
