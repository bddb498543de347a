#include "driver/compare/spool.hpp"

#include "common/error.hpp"
#include "common/host/channel.hpp"

#include <cerrno>
#include <fcntl.h>
#include <sys/mman.h>

namespace esokit::compare {
namespace {

constexpr const char* spool_name = "a temporary file";

Descriptor checked(int number) {
    if (number < 0) throw runtime_error(formatted("cannot open {}: {}", spool_name, describe_errno(errno)));
    return Descriptor(number);
}

} // namespace

Spool::Spool() : file_(checked(memfd_create("esokit-compare", MFD_CLOEXEC))) {}

void Spool::append(std::string_view bytes) {
    DescriptorWriter(file_.number(), spool_name).write_all(bytes);
    size_ += bytes.size();
}

std::string Spool::contents() const {
    const Descriptor file = open();
    DescriptorReader reader(file.number(), spool_name);
    std::string bytes(size_, '\0');
    for (std::span<char> rest = bytes; !rest.empty();) {
        const std::size_t count = reader.read_some(rest);
        if (count == 0) throw runtime_error(formatted("{} was cut short", spool_name));
        rest = rest.subspan(count);
    }
    return bytes;
}

Descriptor Spool::open() const {
    return checked(::open(formatted("/proc/self/fd/{}", file_.number()).c_str(), O_RDONLY | O_CLOEXEC));
}

} // namespace esokit::compare
