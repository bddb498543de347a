#include "sahutorepol/runtime/code.hpp"

#include "common/format.hpp"
#include "sahutorepol/analysis/builtins.hpp"

#include <algorithm>
#include <cassert>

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
#define ESOKIT_INFO(name, primitive) {#name, "=p"},
        ESOKIT_SAHUTOREPOL_QUICK_FORMS(ESOKIT_INFO)
#undef ESOKIT_INFO
};

} // namespace

std::string_view name_of(Op op) {
    return opcode_infos[static_cast<std::size_t>(op)].name;
}

std::string_view operands_of(Op op) {
    return opcode_infos[static_cast<std::size_t>(op)].operands;
}

void Instruction::set_builtin(std::uint8_t index, std::span<const std::uint32_t> registers) {
    assert(registers.size() == builtins()[index].operands.size());
    builtin = index;
    b = !registers.empty() ? registers[0] : 0;
    c = registers.size() > 1 ? registers[1] : 0;
    extra.d = registers.size() > 2 ? registers[2] : 0;
}

std::vector<std::uint32_t> Instruction::inputs() const {
    std::vector<std::uint32_t> found;
    for (const char operand : operands_of(op)) {
        if (operand == 'a') found.push_back(a);
        if (operand == 'b') found.push_back(b);
        if (operand == 'c') found.push_back(c);
        if (operand == 'd') found.push_back(extra.d);
        if (operand == 's') found.assign(extra.call->arguments.begin(), extra.call->arguments.end());
        if (operand == 'p') {
            found = {b, c, extra.d};
            found.resize(builtins()[builtin].operands.size());
        }
    }
    return found;
}

std::uint32_t Layout::add(char type, Name name) {
    names.resize(types.size()); // They differ if the memory limit stopped the last call half-way.
    names.push_back(name);
    types.push_back(type);
    return size() - 1;
}

void Layout::mark(Heap& heap, std::span<const Word> words) const {
    assert(words.size() <= types.size());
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
