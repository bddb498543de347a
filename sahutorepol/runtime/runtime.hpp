#pragma once

// Values and code.
//
// `values` says how one word holds any value; `text`, `queue`, `tree` and `stream` are the built-in types that live on
// the heap, and `describe` shows a value to a person. `instructions` lists what the evaluator runs, and `code` holds
// what the compiler makes of them: functions, types and each file's variables. A Runtime owns all of both.

#include "common/machine.hpp"
#include "sahutorepol/runtime/code.hpp"
#include "sahutorepol/runtime/text.hpp"

#include <functional>

namespace esokit::sahutorepol {

// The heap and the code of one run: what the compiler, the primitives and the evaluator share.
class Runtime {
public:
    Runtime(Host& its_host, const QuirkSet& its_quirks);

    // Keeps a constant alive for good. It is not an `n`.
    Word pin(Word word);
    Word make_closure(Function& function, std::initializer_list<Word> held);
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
    Word empty_text = 0;
    Word empty_function = 0;
    Word standard_stream = 0;
    std::array<Word, 128> characters{}; // The text of each ASCII character; 0 until its first use.

private:
    Vector<Word> pinned_;
};

} // namespace esokit::sahutorepol
