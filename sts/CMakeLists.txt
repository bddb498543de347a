esokit_library(esokit_sts EXCEPT library/host/crypto.cpp library/host/tls.cpp)
target_link_libraries(esokit_sts PRIVATE taocpp::pegtl)

# GCC would otherwise merge the handlers' jumps into one, which predicts badly.
# The sanitized build goes without, because clang-tidy reads its commands and does not know these options.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT ESOKIT_SANITIZE)
    set_source_files_properties(vm/dispatch.cpp PROPERTIES
        COMPILE_OPTIONS "-fno-crossjumping;-fno-gcse;-fno-tree-vectorize")
endif()

add_subdirectory(library/host)
