#include "common/host/shared_library.hpp"

#include "common/error.hpp"
#include "platform/platform.hpp"

namespace esokit {

SharedLibrary::SharedLibrary(std::string file_name) : file_name_(std::move(file_name)) {
    std::string failure;
    handle_ = platform::load_library(file_name_, failure);
    if (handle_ == nullptr) throw runtime_error(formatted("cannot load the library {}: {}", file_name_, failure));
}

void* SharedLibrary::address_of(const char* symbol) const {
    if (void* address = platform::find_symbol(handle_, symbol)) return address;
    throw runtime_error(formatted("the library {} has no `{}`", file_name_, symbol));
}

} // namespace esokit
