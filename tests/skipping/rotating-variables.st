\ Five variables move one place on in each round, and the first is raised.
e X
t X
e Z
times f n
 d n
 f
 times f n
id x
 h x
e a
e b
e c
e f
round
 e spare
 i Z
 id Z spare
 id a Z
 id b a
 id c b
 id f c
 id spare f
times round X
p Z
