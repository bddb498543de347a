\ An integer has no upper limit. This reads one of 50 digits, and prints it and the next.
e newline
i newline
i newline

e x
t x
p x
s newline
i x
p x
