esokit_library(esokit_sts
    analysis.cpp
    assembler.cpp
    builtins.cpp
    calls.cpp
    checker.cpp
    collector.cpp
    compiler.cpp
    compiler_actions.cpp
    declarations.cpp
    disassembler.cpp
    dispatch.cpp
    hashmap.cpp
    imports.cpp
    inspection.cpp
    language.cpp
    library.cpp
    library_expr.cpp
    library_hashmaps.cpp
    library_strings.cpp
    machine.cpp
    operations.cpp
    operators.cpp
    optimizer.cpp
    parser.cpp
    pool.cpp
    quirks.cpp
    store.cpp
    syntax_tree.cpp
    text_form.cpp
)
target_link_libraries(esokit_sts PRIVATE taocpp::pegtl)

# GCC would otherwise merge the handlers' jumps into one, which predicts badly.
# The sanitized build goes without, because clang-tidy reads its commands and does not know these options.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT ESOKIT_SANITIZE)
    set_source_files_properties(dispatch.cpp PROPERTIES
        COMPILE_OPTIONS "-fno-crossjumping;-fno-gcse;-fno-tree-vectorize")
endif()

add_subdirectory(host)
