e a
