#include "sahutorepol/runtime/runtime.hpp"

#include "sahutorepol/compiler/stubs.hpp"
#include "sahutorepol/quirks.hpp"
#include "sahutorepol/runtime/stream.hpp"

#include <algorithm>

namespace esokit::sahutorepol {

Runtime::Runtime(Host& its_host, const QuirkSet& its_quirks)
    : host(its_host), quirks(its_quirks), has_decimal_comma(quirks.has(decimal_comma)),
      has_plain_queues(quirks.has(plain_queues)), heap(host.meter()) {
    empty_text = pin(word_of(&Text::from_encoded(heap, "")));
    empty_function = pin(make_closure(build_empty_function(*this), {}));
    standard_stream = pin(word_of(heap.make<Stream>()));
}

Word Runtime::pin(Word word) {
    if (!Integer::is_small(word)) pinned_.push_back(word);
    return word;
}

Word Runtime::make_closure(Function& function, std::initializer_list<Word> held) {
    auto* closure = heap.make_with_tail<Closure>(held.size() * sizeof(Word), function);
    std::ranges::copy(held, closure->held());
    return word_of(closure);
}

Word Runtime::make_fisher(char type, Word value) {
    Function*& function = fishers_[type];
    if (function == nullptr) function = &build_fisher(*this, type);
    return make_closure(*function, {value});
}

Word Runtime::make_slice_fisher(Word start, Word slice) {
    if (slice_fisher_ == nullptr) slice_fisher_ = &build_slice_fisher(*this);
    return make_closure(*slice_fisher_, {slice, start});
}

void Runtime::collect() {
    if (mark_frames) mark_frames();
    for (const Word word : pinned_) heap.mark(&as<Collected>(word));
    for (const Module& module : code.modules) module.layout.mark(heap, module.slots);

    heap.collect();
}

} // namespace esokit::sahutorepol
