#pragma once

#include "common/host/channel.hpp"

namespace esokit::web {

// When the page has no input yet, this suspends the run if the browser can, and otherwise ends it as if by Ctrl-C.
class PageInput final : public Reader {
public:
    explicit PageInput(bool suspends = false) : suspends_(suspends) {}
    std::size_t read_some(std::span<char> buffer) override;

private:
    bool suspends_;
};

class PageOutput final : public Writer {
public:
    enum class Stream : bool { Output, Errors };

    explicit PageOutput(Stream stream) : stream_(stream) {}
    std::size_t write_some(std::string_view bytes) override;
    std::size_t written() const { return written_; }

private:
    Stream stream_;
    std::size_t written_ = 0;
};

} // namespace esokit::web
