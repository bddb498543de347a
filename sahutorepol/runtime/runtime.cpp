#include "sahutorepol/runtime/runtime.hpp"

#include "sahutorepol/quirks.hpp"
#include "sahutorepol/runtime/stream.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::sahutorepol {
namespace {

// It returns its own closure.
Function& add_empty_function(CodeStore& code) {
    Function& function =
        code.functions.emplace_back(Function{.role = Function::Role::Empty, .signature = code.intern_signature("")});
    function.code.push_back(
        {.op = Op::Return, .starts_statement = true, .a = function.own_registers.add('f', no_name)});
    function.ranges.emplace_back();
    return function;
}

} // namespace

Runtime::Runtime(Host& its_host, const QuirkSet& its_quirks)
    : host(its_host), quirks(its_quirks), has_decimal_comma(quirks.has(decimal_comma)),
      has_plain_queues(quirks.has(plain_queues)), heap(host.meter()) {
    empty_text = pin(word_of(&Text::from_encoded(heap, "")));
    empty_function = pin(make_closure(add_empty_function(code), {}));
    standard_stream = pin(word_of(heap.make<Stream>()));
}

Word Runtime::pin(Word word) {
    if (!Integer::is_small(word)) pinned_.push_back(word);
    return word;
}

Word Runtime::make_closure(Function& function, std::initializer_list<Word> held) {
    assert(held.size() == function.held.size());
    auto* closure = heap.make_with_tail<Closure>(held.size() * sizeof(Word), function);
    std::ranges::copy(held, closure->held());
    return word_of(closure);
}

void Runtime::collect() {
    if (mark_frames) mark_frames();
    for (const Word word : pinned_) heap.mark(&as<Collected>(word));
    for (const Module& module : code.modules) module.layout.mark(heap, module.slots);

    heap.collect();
}

} // namespace esokit::sahutorepol
