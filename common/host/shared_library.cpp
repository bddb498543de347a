#include "common/host/shared_library.hpp"

#include "common/error.hpp"

#include <dlfcn.h>

namespace esokit {

SharedLibrary::SharedLibrary(std::string file_name)
    : file_name_(std::move(file_name)), handle_(dlopen(file_name_.c_str(), RTLD_LAZY | RTLD_LOCAL)) {
    if (handle_ == nullptr) throw runtime_error(formatted("cannot load the library {}: {}", file_name_, dlerror()));
}

void* SharedLibrary::address_of(const char* symbol) const {
    if (void* address = dlsym(handle_, symbol)) return address;
    throw runtime_error(formatted("the library {} has no `{}`", file_name_, symbol));
}

} // namespace esokit
