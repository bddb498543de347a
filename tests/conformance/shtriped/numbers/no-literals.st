p 5
