// What the prebuilt WebAssembly libraries lack.

#include <cstdint>
#include <cstdlib>
#include <new>

// Theirs was compiled without exceptions, so it aborts when memory runs out.
void* operator new(std::size_t bytes) {
    if (void* block = std::malloc(bytes == 0 ? 1 : bytes)) return block;
    throw std::bad_alloc();
}

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
    return std::malloc(bytes == 0 ? 1 : bytes);
}

// They were compiled with a stack protector, which wasi-libc does not provide.
extern "C" {
std::uintptr_t __stack_chk_guard = 0xff0a0d00;

[[noreturn]] void __stack_chk_fail() {
    std::abort();
}
}
