# Builds for WebAssembly with WASI, with Debian's Clang, wasi-libc and libc++. `./dev web` passes it to CMake.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(ESOKIT_WASM ON)

find_program(CMAKE_CXX_COMPILER clang++-22 REQUIRED)
find_program(CMAKE_C_COMPILER clang-22 REQUIRED)
set(CMAKE_ASM_COMPILER ${CMAKE_C_COMPILER})
# GNU ar cannot index WebAssembly objects.
find_program(CMAKE_AR NAMES llvm-ar-22 llvm-ar REQUIRED)
find_program(CMAKE_RANLIB NAMES llvm-ranlib-22 llvm-ranlib REQUIRED)

foreach(language C CXX ASM)
    set(CMAKE_${language}_COMPILER_TARGET wasm32-wasi)
endforeach()
set(CMAKE_EXECUTABLE_SUFFIX_CXX .wasm)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
# Clang would like the target to be called wasm32-wasip1, but Debian's libraries lie under the old name.
set(CMAKE_CXX_FLAGS_INIT "-fwasm-exceptions -Wno-deprecated")
set(CMAKE_C_FLAGS_INIT ${CMAKE_CXX_FLAGS_INIT})
set(CMAKE_ASM_FLAGS_INIT -w)
