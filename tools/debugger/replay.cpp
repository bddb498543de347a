#include "tools/debugger/replay.hpp"

#include "common/host/meter.hpp"

#include <algorithm>

namespace esokit::inspect {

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
        position_ < written_ ? static_cast<std::size_t>(std::min<std::uint64_t>(bytes.size(), written_ - position_))
                             : writer_.write_some(bytes);
    position_ += count;
    written_ = std::max(written_, position_);
    return count;
}

} // namespace esokit::inspect
