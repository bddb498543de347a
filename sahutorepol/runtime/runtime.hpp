#pragma once

#include "common/machine.hpp"
#include "sahutorepol/runtime/code.hpp"
#include "sahutorepol/runtime/text.hpp"

#include <functional>

namespace esokit::sahutorepol {

// The heap and the code of one run: what the compiler, the primitives and the machine share.
class Runtime {
public:
    Runtime(Host& its_host, const QuirkSet& its_quirks);

    // Keeps a constant alive for good.
    Word pin(Word word);
    Word make_closure(Function& function, std::initializer_list<Word> held);
    // A function that calls its argument with this value.
    Word make_fisher(char type, Word value);
    Word make_slice_fisher(Word start, Word slice);
    // Every value in use must be in a register.
    void collect();

    Host& host;
    const QuirkSet& quirks;
    const bool has_decimal_comma;
    const bool has_plain_queues;
    CodeStore code;
    Heap heap;
    std::function<void()> mark_frames;
    std::uint64_t file_writes = 0;
    HashMap<const void*, Function*> stubs; // By what each was built for.
    Word empty_text = 0;
    Word empty_function = 0;
    Word standard_stream = 0;

private:
    Vector<Word> pinned_;
    std::array<Function*, 128> fishers_{}; // By letter, made on first use.
    Function* slice_fisher_ = nullptr;
};

} // namespace esokit::sahutorepol
