#pragma once

#include "common/host/channel.hpp"

#include <functional>
#include <utility>

// Readers and writers that let a tool see a program's streams on their way.
namespace esokit::inspect {

class ReaderTap final : public Reader {
public:
    ReaderTap(Reader& reader, std::function<void()> before_read)
        : reader_(reader), before_read_(std::move(before_read)) {}

    std::size_t read_some(std::span<char> buffer) override {
        before_read_();
        return reader_.read_some(buffer);
    }
    int descriptor() const override { return reader_.descriptor(); }

private:
    Reader& reader_;
    std::function<void()> before_read_;
};

// Hands every write to a function, which gives the number of bytes it took.
class WriterTap final : public Writer {
public:
    explicit WriterTap(std::function<std::size_t(std::string_view)> write) : write_(std::move(write)) {}

    std::size_t write_some(std::string_view bytes) override { return write_(bytes); }

private:
    std::function<std::size_t(std::string_view)> write_;
};

// Lets a tool start its own text on a fresh line, wherever the program's output stopped.
class LineTracker final : public Writer {
public:
    explicit LineTracker(Writer& writer) : writer_(writer) {}

    std::size_t write_some(std::string_view bytes) override {
        const std::size_t count = writer_.write_some(bytes);
        is_mid_line_ = bytes[count - 1] != '\n';
        return count;
    }
    int descriptor() const override { return writer_.descriptor(); }

    // A newline if one is needed. The caller must then write it.
    std::string_view take_line_end() { return std::exchange(is_mid_line_, false) ? "\n" : ""; }
    // For text that reached the terminal another way, as the echo of Ctrl-C does.
    void assume_mid_line() { is_mid_line_ = true; }

private:
    Writer& writer_;
    bool is_mid_line_ = false;
};

} // namespace esokit::inspect
