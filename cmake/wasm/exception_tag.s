# The tag that every C++ `throw` carries in WebAssembly.
    .globl __cpp_exception
    .tagtype __cpp_exception i32
__cpp_exception:
