#pragma once

#include "common/host/channel.hpp"

#include <cstdint>
#include <string>

// The streams of a run that may be repeated from its start.
namespace esokit::inspect {

// Reads its source only once, and only as far as asked, so that it may be a pipe or a terminal.
class RecordedInput final : public Reader {
public:
    explicit RecordedInput(Reader& reader) : reader_(reader) {}

    std::size_t read_some(std::span<char> buffer) override;
    void rewind() { position_ = 0; }

private:
    Reader& reader_;
    std::string recorded_;
    std::size_t position_ = 0;
    bool has_ended_ = false;
};

// Passes on only what goes beyond all that earlier runs wrote.
class UnrepeatedOutput final : public Writer {
public:
    explicit UnrepeatedOutput(Writer& writer) : writer_(writer) {}

    std::size_t write_some(std::string_view bytes) override;
    void rewind() { position_ = 0; }
    void forget() { position_ = written_ = 0; }

private:
    Writer& writer_;
    std::uint64_t position_ = 0;
    std::uint64_t written_ = 0;
};

} // namespace esokit::inspect
