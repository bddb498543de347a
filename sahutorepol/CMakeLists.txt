esokit_library(esokit_sahutorepol
    call_stack.cpp checker.cpp code.cpp compiler.cpp describe.cpp disassembler.cpp dispatch.cpp emitter.cpp
    expression_compiler.cpp inspection.cpp language.cpp libraries.cpp library_primitives.cpp literals.cpp machine.cpp messages.cpp
    name.cpp optimizer.cpp parser.cpp primitives.cpp queue.cpp resolver.cpp runtime.cpp stream.cpp stubs.cpp
    syntax_tree.cpp text.cpp tree.cpp tree_builder.cpp variable_access.cpp)
target_link_libraries(esokit_sahutorepol PRIVATE taocpp::pegtl)
