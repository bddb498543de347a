# What esokit stands on in WebAssembly: header-only libraries, and `esokit_wasm_runtime`, which every module links.
enable_language(C ASM)

add_compile_definitions(ESOKIT_WASM _LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_NONE
    # Boost 1.74 would use threads, and parts of the standard library that C++17 removed.
    BOOST_DISABLE_THREADS BOOST_NO_CXX98_FUNCTION_BASE _HAS_AUTO_PTR_ETC=0)

# Clang finds these among the system's headers. Their own CMake packages would ask for the host's compiled parts.
foreach(library CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json taocpp::pegtl)
    add_library(${library} INTERFACE IMPORTED)
endforeach()

# Debian's libc++abi for WebAssembly has no exceptions. Emscripten ships LLVM's runtime for them as source.
find_path(ESOKIT_EMSCRIPTEN_LIB libunwind/src/Unwind-wasm.c
    PATHS ${PROJECT_BINARY_DIR}/emscripten/lib /usr/share/emscripten/system/lib REQUIRED)
set(abi ${ESOKIT_EMSCRIPTEN_LIB}/libcxxabi)
set(unwind ${ESOKIT_EMSCRIPTEN_LIB}/libunwind)
add_library(esokit_wasm_exceptions OBJECT
    ${abi}/src/cxa_exception.cpp ${abi}/src/cxa_personality.cpp ${unwind}/src/Unwind-wasm.c)
target_include_directories(esokit_wasm_exceptions PRIVATE ${abi}/include ${unwind}/include)
target_compile_options(esokit_wasm_exceptions PRIVATE -w -fdeclspec)
target_compile_definitions(esokit_wasm_exceptions PRIVATE
    NDEBUG __USING_WASM_EXCEPTIONS__ $<$<COMPILE_LANGUAGE:C>:__EMSCRIPTEN__> _LIBUNWIND_HIDE_SYMBOLS
    _LIBCPP_INLINE_VISIBILITY= _LIBCPP_BUILDING_LIBRARY _LIBCXXABI_BUILDING_LIBRARY _LIBCXXABI_HAS_NO_THREADS)

add_library(esokit_wasm_support OBJECT ${CMAKE_CURRENT_LIST_DIR}/support.cpp ${CMAKE_CURRENT_LIST_DIR}/exception_tag.s)
target_compile_features(esokit_wasm_support PRIVATE cxx_std_20)

add_library(esokit_wasm_runtime INTERFACE)
target_sources(esokit_wasm_runtime INTERFACE
    $<TARGET_OBJECTS:esokit_wasm_exceptions> $<TARGET_OBJECTS:esokit_wasm_support>)
target_link_libraries(esokit_wasm_runtime INTERFACE c-printscan-long-double)
# With the stack first, overflowing it traps instead of overwriting data.
target_link_options(esokit_wasm_runtime INTERFACE
    LINKER:-z,stack-size=8388608,--stack-first,--max-memory=4294967296 $<$<CONFIG:Release>:LINKER:--strip-all>)
