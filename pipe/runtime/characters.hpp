#pragma once

#include "common/host/host.hpp"
#include "pipe/runtime/value_stack.hpp"

namespace esokit::pipe {

// What `<` and `>` do: characters as numbers, with 0 for none.
class CharacterStreams {
public:
    CharacterStreams(Host& host, bool uses_utf16)
        : input_(host.input()), output_(host.output()), uses_utf16_(uses_utf16) {}

    Value read() {
        if (uses_utf16_) [[unlikely]]
            return read_utf16();
        return read_code_point();
    }
    void write(Value value) {
        if (value - 1 < 0x7F && unwritten_half_ == 0) [[likely]]
            output_.put(static_cast<char>(value));
        else if (value != 0)
            write_any(value);
    }
    // Gives up waiting for the second half of a surrogate pair.
    void finish();

private:
    Value read_code_point() {
        const int code = input_.get_character();
        return code == Input::end ? 0 : static_cast<Value>(code);
    }
    [[gnu::noinline]] Value read_utf16();
    [[gnu::noinline]] void write_any(Value value);

    Input& input_;
    Output& output_;
    bool uses_utf16_;
    Value unread_half_ = 0;
    Value unwritten_half_ = 0;
};

} // namespace esokit::pipe
