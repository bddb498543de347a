#include "platform/platform.hpp"

#include <dlfcn.h>

namespace esokit::platform {

void* load_library(const std::string& file_name, std::string& failure) {
    void* library = dlopen(file_name.c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (library == nullptr) failure = dlerror();
    return library;
}

void* find_symbol(void* library, const char* name) {
    return dlsym(library, name);
}

} // namespace esokit::platform
