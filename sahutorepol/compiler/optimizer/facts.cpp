#include "sahutorepol/compiler/optimizer/facts.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

// For each position, the last from which control can come back to it.
std::vector<std::size_t> ends_of_outermost_loops(const Vector<Instruction>& code) {
    std::vector<std::size_t> ends(code.size());
    std::size_t begin = code.size();
    std::size_t end = 0;
    for (std::size_t position = code.size(); position-- > 0;) {
        if (position < begin) {
            end = position;
            begin = position + (code[position].op == Op::Loop ? code[position].jump() : 0);
        }
        ends[position] = end;
    }
    return ends;
}

} // namespace

void Facts::update() {
    if (scanned_sources_ != code_.sources.size()) {
        usages_.clear();
        types_.clear();
        for (const Module& module : code_.modules) usages_[&module].resize(module.layout.size());
        for (const Function& function : code_.functions) scan(function);
        for (const LibrarySite& site : code_.library_sites) taken_names_.insert(site.taken);
        for (const Type& type : code_.types)
            if (const auto [entry, is_first] = types_.emplace(type.letter, &type); !is_first) entry->second = nullptr;
        scanned_sources_ = code_.sources.size();
    }
    is_closed_ =
        std::ranges::all_of(code_.library_sites, [](const LibrarySite& site) { return site.module != nullptr; });
}

void Facts::scan(const Function& function) {
    if (function.is_optimized() || (function.role != Function::Role::Written && !function.is_top_level())) return;
    const Vector<Instruction>& code = function.code;
    std::vector<bool> is_target(code.size());
    for (std::size_t position = 0; position < code.size(); ++position) {
        if (is_jump(code[position].op)) is_target[position + code[position].jump()] = true;
        if (code[position].op == Op::SetMember) set_members_.insert(code[position].extra.member->name);
    }
    const bool is_top_level = function.is_top_level();
    if (is_top_level && function.module->top_level != &function) return; // An earlier entry of a REPL.

    std::vector<Usage>& usages = usages_[function.module];
    const std::vector<std::size_t> loop_ends = ends_of_outermost_loops(code);
    std::size_t last_label = ++clock_;
    std::size_t last_call = 0;
    const auto note_read = [&](Usage& usage) {
        usage.readers = std::max(usage.readers, usage.written_at < last_label  ? Readers::AnyCode
                                                : usage.written_at < last_call ? Readers::Callers
                                                                               : Readers::Nobody);
    };
    const auto note_write = [&](Usage& usage, std::size_t position, std::optional<std::uint32_t> source) {
        const Instruction* before = position > 0 && !is_target[position] ? &code[position - 1] : nullptr;
        const bool is_constant = before != nullptr && before->op == Op::Load && before->a == source;
        const bool is_same = is_constant && (!usage.is_written || usage.only_value == before->extra.word);
        usage.only_value = is_same ? std::optional(before->extra.word) : std::nullopt;
        usage.is_written = true;
        usage.writable_until = std::max(usage.writable_until, is_top_level ? loop_ends[position] : SIZE_MAX);
        usage.written_at = clock_;
    };

    for (std::size_t position = 0; position < code.size(); ++position) {
        const Instruction& instruction = code[position];
        ++clock_;
        if (is_target[position]) last_label = clock_;
        if (instruction.op == Op::LoadGlobal) note_read(usages[instruction.b]);
        if (is_top_level && instruction.op != Op::CheckDeclared)
            for (const std::uint32_t input : instruction.inputs()) note_read(usages[input]);
        if (may_run_code(instruction.op)) last_call = clock_;
        if (instruction.op == Op::StoreGlobal) note_write(usages[instruction.b], position, instruction.a);
        if (is_top_level && writes_register(instruction.op))
            note_write(usages[instruction.a], position,
                       instruction.op == Op::Move ? std::optional(instruction.b) : std::nullopt);
    }
}

std::optional<Word> Facts::constant(const RegisterInfo& global) const {
    const Word value = global.module->slots[global.slot];
    const auto found = usages_.find(global.module);
    if (found == usages_.end()) return value; // The primitives, which no source defines.
    const Usage& usage = found->second.at(global.slot);
    if (value == undeclared) return usage.only_value;
    const bool is_final =
        !usage.is_written || usage.writable_until < global.module->progress || usage.only_value == value;
    return is_final ? std::optional(value) : std::nullopt;
}

Readers Facts::readers(const RegisterInfo& global) const {
    if (is_interactive_) return Readers::AnyCodeOrError;
    const bool is_library = global.module != &code_.modules.front();
    if (is_library && (!is_closed_ || taken_names_.contains(global.module->layout.names[global.slot])))
        return Readers::AnyCode;
    return usages_.at(global.module).at(global.slot).readers;
}

const Type* Facts::only_type(char letter) const {
    const auto found = types_.find(letter);
    return is_closed_ && found != types_.end() ? found->second : nullptr;
}

} // namespace esokit::sahutorepol
