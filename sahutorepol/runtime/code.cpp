#include "sahutorepol/runtime/code.hpp"

#include "common/format.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

struct OpcodeInfo {
    std::string_view name;
    std::string_view operands;
};

constexpr OpcodeInfo opcode_infos[] = {
#define ESOKIT_INFO(name, operands) {#name, operands},
    ESOKIT_SAHUTOREPOL_OPCODES(ESOKIT_INFO)
#undef ESOKIT_INFO
};

} // namespace

std::string_view name_of(Op op) {
    return opcode_infos[static_cast<std::size_t>(op)].name;
}

std::string_view operands_of(Op op) {
    return opcode_infos[static_cast<std::size_t>(op)].operands;
}

std::uint32_t Layout::add(char type, Name name) {
    names.resize(types.size()); // They differ if the memory limit stopped the last call half-way.
    names.push_back(name);
    types.push_back(type);
    return size() - 1;
}

void Layout::mark(Heap& heap, std::span<const Word> words) const {
    for (std::size_t index = 0; index < words.size(); ++index) mark_word(heap, words[index], types[index]);
}

std::uint32_t Module::slot_of(Name name) {
    if (const auto found = slot_numbers.find(name); found != slot_numbers.end()) return found->second;
    return slot_numbers.emplace(name, layout.add(name.type(), name)).first->second;
}

std::optional<Word> Module::value_of(Name name) const {
    const auto found = slot_numbers.find(name);
    if (found == slot_numbers.end() || found->second >= slots.size() || slots[found->second] == undeclared)
        return std::nullopt;
    return slots[found->second];
}

std::string Function::title() const {
    if (!name.empty()) return formatted("`{}`", name.text());
    if (role == Role::Empty) return "the empty function";
    return role == Role::Fisher ? "a fisher" : "the callback of a conversion";
}

std::optional<std::uint32_t> Type::find(Name name) const {
    const auto found = member_numbers.find(name);
    return found == member_numbers.end() ? std::nullopt : std::optional(found->second);
}

Signature CodeStore::intern_signature(String letters) {
    std::ranges::replace(letters, 'm', 'f');
    return intern(std::move(letters));
}

const String* CodeStore::intern(String text) {
    return &*texts.insert(std::move(text)).first;
}

void Closure::trace(Heap& heap) {
    function.held.mark(heap, {held(), function.held.size()});
}

void Object::trace(Heap& heap) {
    for (std::size_t index = 0; index < type.members.size(); ++index)
        mark_word(heap, members()[index], type.members[index].name.type());
}

} // namespace esokit::sahutorepol
