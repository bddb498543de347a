#include "driver/inspect/replay.hpp"

#include "common/error.hpp"
#include "common/host/meter.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

namespace esokit::inspect {
namespace {

Descriptor open_program_input(const std::string& path) {
    Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
    struct stat status {};
    const int failure = !file || fstat(file.number(), &status) != 0 ? errno : S_ISDIR(status.st_mode) ? EISDIR : 0;
    if (failure != 0) throw usage_error(formatted("--input: cannot read `{}`: {}", path, describe_errno(failure)));
    return file;
}

} // namespace

RecordedInput::RecordedInput(const std::string& path)
    : file_(open_program_input(path)), reader_(file_.number(), formatted("`{}`", path)) {}

// The recording counts towards the memory of each run that reads it, so that an endless input meets the limit.
std::size_t RecordedInput::read_some(std::span<char> buffer) {
    if (position_ == recorded_.size() && !has_ended_) {
        const std::size_t count = reader_.read_some(buffer);
        recorded_.append(buffer.data(), count);
        has_ended_ = count == 0;
    }
    const std::size_t count = recorded_.copy(buffer.data(), buffer.size(), position_);
    if (Meter* meter = Meter::current()) meter->charge(count);
    position_ += count;
    return count;
}

std::size_t UnrepeatedOutput::write_some(std::string_view bytes) {
    const std::size_t count =
        position_ < written_ ? std::min<std::uint64_t>(bytes.size(), written_ - position_) : writer_.write_some(bytes);
    position_ += count;
    written_ = std::max(written_, position_);
    return count;
}

} // namespace esokit::inspect
