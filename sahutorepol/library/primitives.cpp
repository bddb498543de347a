#include "sahutorepol/library/primitives.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "sahutorepol/runtime/queue.hpp"
#include "sahutorepol/runtime/stream.hpp"
#include "sahutorepol/runtime/tree.hpp"
#include "sahutorepol/syntax/literals.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>

namespace esokit::sahutorepol {
namespace {

Word text_word(Runtime& runtime, std::string_view ascii) {
    return word_of(&Text::from_encoded(runtime.heap, ascii));
}

// Counts a negative index from the end. The result may lie outside the text.
std::int64_t position_in(const Text& text, Word index) {
    if (!Integer::is_small(index)) return integer_of(index).sign() < 0 ? INT64_MIN : INT64_MAX;
    return (index >> 1) + (index < 0 ? static_cast<std::int64_t>(text.length()) : 0);
}

std::size_t clamped_position(const Text& text, Word index) {
    return static_cast<std::size_t>(
        std::clamp<std::int64_t>(position_in(text, index), 0, static_cast<std::int64_t>(text.length())));
}

Queue& filled_queue(Word queue) {
    if (as<Queue>(queue).size() == 0) throw runtime_error("the queue is empty");
    return as<Queue>(queue);
}

Word child_or_new(Runtime& runtime, const Tree* child) {
    return child != nullptr ? word_of(child) : new_tree(runtime, 0, 0, 0);
}

} // namespace

// Strings

Word integer_to_text(Runtime& runtime, Word integer, Word, Word) {
    return text_word(runtime, integer_of(integer).to_string());
}

Word number_to_text(Runtime& runtime, Word number, Word, Word) {
    return text_word(runtime, write_number(number_of(number), runtime.has_decimal_comma ? ',' : '.'));
}

Word boolean_to_text(Runtime& runtime, Word boolean, Word, Word) {
    return text_word(runtime, boolean != 0 ? "yes" : "no");
}

Word join_texts(Runtime& runtime, Word left, Word right, Word) {
    return word_of(&Text::join(runtime.heap, as<Text>(left), as<Text>(right)));
}

Word character_at(Runtime& runtime, Word text, Word index, Word) {
    const std::size_t length = as<Text>(text).length();
    const std::int64_t position = position_in(as<Text>(text), index);
    if (static_cast<std::uint64_t>(position) >= length)
        throw runtime_error(formatted("the index {} is out of range for a string of {}",
                                      integer_of(index).to_brief_string(), counted(length, "character")));
    const auto first = static_cast<std::size_t>(position);
    const Text& character = as<Text>(text).slice(runtime.heap, first, first + 1);
    if (!character.is_ascii()) return word_of(&character);
    Word& shared = runtime.characters[character.encoded().front()];
    if (shared == 0) shared = runtime.pin(word_of(&character));
    return shared;
}

Word slice_text(Runtime& runtime, Word text, Word start, Word end) {
    const std::size_t first = clamped_position(as<Text>(text), start);
    return word_of(&as<Text>(text).slice(runtime.heap, first, std::max(first, clamped_position(as<Text>(text), end))));
}

Word slice_start(Runtime& /*runtime*/, Word text, Word start, Word) {
    return small_word(static_cast<std::int64_t>(clamped_position(as<Text>(text), start)));
}

// Integers, numbers and booleans

Word text_to_integer(Runtime& runtime, Word text, Word, Word) {
    String storage;
    return integer_word(runtime.heap, Integer::from_bytes(as<Text>(text).bytes(storage)));
}

Word number_to_integer(Runtime& runtime, Word number, Word, Word) {
    const double value = number_of(number);
    if (!std::isfinite(value))
        throw runtime_error(formatted("cannot round {} to an integer", write_number(value, '.')));
    return integer_word(runtime.heap, Integer::from_double(std::round(value)));
}

Word integer_to_number(Runtime& /*runtime*/, Word integer, Word, Word) {
    if (Integer::is_small(integer)) return number_word(static_cast<double>(integer >> 1));
    const double value = integer_of(integer).to_double();
    if (std::isinf(value)) throw runtime_error("this integer is too large for an `n`");
    return number_word(value);
}

Word add_integers(Runtime& runtime, Word left, Word right, Word) {
    return integer_word(runtime.heap, integer_of(left) + integer_of(right));
}

Word add_numbers(Runtime& /*runtime*/, Word left, Word right, Word) {
    return number_word(number_of(left) + number_of(right));
}

Word join_booleans(Runtime& /*runtime*/, Word left, Word right, Word) {
    return boolean_word(left != right);
}

Word integer_truth(Runtime& /*runtime*/, Word integer, Word, Word) {
    return boolean_word(integer != 0);
}

Word text_truth(Runtime& /*runtime*/, Word text, Word, Word) {
    return boolean_word(as<Text>(text).length() != 0);
}

Word number_truth(Runtime& /*runtime*/, Word number, Word, Word) {
    return boolean_word(number_of(number) != 0);
}

Word queue_truth(Runtime& /*runtime*/, Word queue, Word, Word) {
    return boolean_word(as<Queue>(queue).size() != 0);
}

Word negate_integer(Runtime& runtime, Word integer, Word, Word) {
    return integer_word(runtime.heap, -integer_of(integer));
}

Word negate_number(Runtime& /*runtime*/, Word number, Word, Word) {
    return number_word(-number_of(number));
}

Word invert_boolean(Runtime& /*runtime*/, Word boolean, Word, Word) {
    return boolean_word(boolean == 0);
}

// Streams

Word open_stream(Runtime& runtime, Word text, Word, Word) {
    String storage;
    const std::string path(as<Text>(text).bytes(storage));
    std::unique_ptr<File> file = runtime.host.open_file("S", path, OpenMode::Update);
    if (!file && errno == EMFILE) {
        runtime.collect(); // A program cannot close a file, except by dropping it.
        file = runtime.host.open_file("S", path, OpenMode::Update);
    }
    const int cause = errno;
    const bool is_writable = static_cast<bool>(file);
    if (!file && (cause == EACCES || cause == EROFS)) file = runtime.host.open_file("S", path, OpenMode::Read);
    if (!file) throw runtime_error(formatted("cannot open `{}`: {}", abbreviated(path, 200), describe_errno(cause)));
    return word_of(runtime.heap.make<Stream>(std::move(file), path, is_writable));
}

Word write_to_stream(Runtime& runtime, Word stream, Word text, Word) {
    String storage;
    as<Stream>(stream).write(runtime.host, as<Text>(text).bytes(storage), runtime.file_writes);
    return runtime.empty_function;
}

Word read_line(Runtime& runtime, Word stream, Word, Word) {
    const String line = as<Stream>(stream).read_line(runtime.host, runtime.file_writes);
    return word_of(&Text::from_bytes(runtime.heap, line));
}

// Queues

Word new_queue(Runtime& runtime, Word, Word, Word) {
    return word_of(runtime.heap.make<Queue>());
}

Word copy_queue(Runtime& runtime, Word queue, Word, Word) {
    return word_of(&as<Queue>(queue).copy(runtime.heap));
}

Word integer_to_queue(Runtime& runtime, Word integer, Word, Word) {
    auto* queue = runtime.heap.make<Queue>();
    queue->push_back(runtime.heap, integer);
    return word_of(queue);
}

Word text_to_queue(Runtime& runtime, Word text, Word, Word) {
    auto* queue = runtime.heap.make<Queue>();
    Vector<char32_t> odd_ones;
    std::string_view rest = as<Text>(text).encoded();
    while (!rest.empty()) {
        runtime.host.meter().poll();
        queue->push_back(runtime.heap, small_word(take_encoded(rest)));
        if (!rest.empty() && !runtime.has_plain_queues) odd_ones.push_back(take_encoded(rest));
    }
    for (; !odd_ones.empty(); odd_ones.pop_back()) queue->push_back(runtime.heap, small_word(odd_ones.back()));
    return word_of(queue);
}

Word put_before_queue(Runtime& runtime, Word rest, Word first, Word) {
    Queue& queue = as<Queue>(rest).copy(runtime.heap);
    queue.push_front(runtime.heap, first);
    return word_of(&queue);
}

Word join_queues(Runtime& runtime, Word left, Word right, Word) {
    Queue& queue = as<Queue>(left).copy(runtime.heap);
    for (const Word element : as<Queue>(right).elements(SIZE_MAX)) queue.push_back(runtime.heap, element);
    return word_of(&queue);
}

Word queue_to_integer(Runtime& runtime, Word queue, Word, Word) {
    return runtime.has_plain_queues ? filled_queue(queue).pop_front() : filled_queue(queue).front();
}

Word take_element(Runtime& runtime, Word owner, Word, Word) {
    Queue& queue = filled_queue(owner);
    return runtime.has_plain_queues ? queue.pop_back() : queue.pop_front();
}

Word add_element(Runtime& runtime, Word queue, Word element, Word) {
    as<Queue>(queue).push_back(runtime.heap, element);
    return runtime.empty_function;
}

// Trees

Word text_to_tree(Runtime& runtime, Word text, Word, Word) {
    return word_of(runtime.heap.make<Tree>(as<Text>(text)));
}

Word new_tree(Runtime& runtime, Word, Word, Word) {
    return text_to_tree(runtime, runtime.empty_text, 0, 0);
}

Word copy_tree(Runtime& runtime, Word tree, Word, Word) {
    return word_of(&as<Tree>(tree).copy(runtime.heap, runtime.host.meter()));
}

Word join_trees(Runtime& runtime, Word root, Word child, Word) {
    if (as<Tree>(root).is_full()) std::swap(root, child);
    const Word tree = copy_tree(runtime, root, 0, 0);
    as<Tree>(tree).add_child(as<Tree>(child));
    return tree;
}

Word add_child(Runtime& runtime, Word tree, Word child, Word) {
    as<Tree>(tree).add_child(as<Tree>(child));
    return runtime.empty_function;
}

Word has_both_children(Runtime& /*runtime*/, Word tree, Word, Word) {
    return boolean_word(as<Tree>(tree).is_full());
}

Word get_tree_value(Runtime& /*runtime*/, Word tree, Word, Word) {
    return word_of(as<Tree>(tree).value);
}

Word set_tree_value(Runtime& runtime, Word tree, Word text, Word) {
    as<Tree>(tree).value = &as<Text>(text);
    return runtime.empty_function;
}

Word get_left_child(Runtime& runtime, Word tree, Word, Word) {
    return child_or_new(runtime, as<Tree>(tree).child(runtime.heap, &Tree::left));
}

Word get_right_child(Runtime& runtime, Word tree, Word, Word) {
    return child_or_new(runtime, as<Tree>(tree).child(runtime.heap, &Tree::right));
}

Word set_left_child(Runtime& runtime, Word tree, Word child, Word) {
    as<Tree>(tree).left = &as<Tree>(child);
    return runtime.empty_function;
}

Word set_right_child(Runtime& runtime, Word tree, Word child, Word) {
    as<Tree>(tree).right = &as<Tree>(child);
    return runtime.empty_function;
}

std::span<const Primitive> primitives() {
    static constexpr Primitive table[] = {
#define ESOKIT_CODE(code, ...) code,
        ESOKIT_SAHUTOREPOL_BUILTINS(ESOKIT_CODE)
#undef ESOKIT_CODE
    };
    return table;
}

std::uint8_t index_of(Primitive primitive) {
    return static_cast<std::uint8_t>(std::ranges::find(primitives(), primitive) - primitives().begin());
}

} // namespace esokit::sahutorepol
