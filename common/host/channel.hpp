#pragma once

#include "common/memory/memory.hpp"

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

// Unbuffered ends that bytes come from and go to. Failures are thrown as Errors; waits obey the current meter.
namespace esokit {

class Reader {
public:
    virtual ~Reader() = default;
    // Waits for at least one byte. Gives 0 at the end.
    virtual std::size_t read_some(std::span<char> buffer) = 0;
    // The descriptor that a child process may inherit, or -1.
    virtual int descriptor() const { return -1; }
    // For a buffer that may read more than is used. `give_back` returns the end of what the latest `read_ahead` gave
    // to the source, for whoever reads it next, and gives how many of those bytes it could return.
    virtual std::size_t read_ahead(std::span<char> buffer) { return read_some(buffer); }
    virtual std::size_t give_back(std::size_t count);

    // Up to the end, or until more than `most` bytes have come.
    String read_all(std::size_t most = SIZE_MAX);
};

class Writer {
public:
    virtual ~Writer() = default;
    // Takes at least one byte of a text that is not empty, and gives how many.
    virtual std::size_t write_some(std::string_view bytes) = 0;
    virtual int descriptor() const { return -1; }

    void write_all(std::string_view bytes);
};

// These two borrow their descriptor. `name` is for messages.
class DescriptorReader final : public Reader {
public:
    DescriptorReader(int number, std::string name) : number_(number), name_(std::move(name)) {}
    std::size_t read_some(std::span<char> buffer) override;
    int descriptor() const override { return number_; }
    // A file can seek back, but a pipe cannot. So its bytes are only peeked at, and are taken out once used.
    std::size_t read_ahead(std::span<char> buffer) override;
    std::size_t give_back(std::size_t count) override;

private:
    void wait() const;
    void take_peeked();

    int number_;
    std::string name_;
    bool may_be_pipe_ = true;
    std::size_t peeked_ = 0;
};

class DescriptorWriter final : public Writer {
public:
    DescriptorWriter(int number, std::string name) : number_(number), name_(std::move(name)) {}
    std::size_t write_some(std::string_view bytes) override;
    int descriptor() const override { return number_; }

private:
    int number_;
    std::string name_;
};

class StringReader final : public Reader {
public:
    explicit StringReader(std::string text = {}) : text_(std::move(text)) {}
    std::size_t read_some(std::span<char> buffer) override;

private:
    std::string text_;
    std::size_t position_ = 0;
};

// What it keeps counts towards the current meter's memory until it is taken under that meter.
class StringWriter final : public Writer {
public:
    std::size_t write_some(std::string_view bytes) override;
    const std::string& text() const { return text_; }
    std::string take();

private:
    std::string text_;
    std::size_t charged_ = 0;
};

} // namespace esokit
