esokit_library(esokit_pipe)
