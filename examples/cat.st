\ Copies its input, line by line. An empty line reads as 0, as the end of input does, so it stops at either.

e newline
i newline
i newline

copy
 e line
 r line
 d line \ Returns if the line is empty.
 i line
 s line
 s newline
 copy

copy
