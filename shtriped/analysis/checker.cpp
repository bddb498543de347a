#include "shtriped/analysis/checker.hpp"

#include "common/error.hpp"
#include "shtriped/runtime/messages.hpp"

namespace esokit::shtriped {
namespace {

// A suggestion costs a pass over the names in scope, so a file with thousands of faults gets few.
constexpr std::size_t most_suggestions = 100;

// All that a variable may ever hold.
struct Contents {
    bool integer = false;
    const Function* function = nullptr;
    bool anything = false;
};

class Checker {
public:
    Checker(const Program& program, Host& host) : program_(program), host_(host) {}

    void run() {
        // A call's last argument is assigned unless the callee is known to take it. Each pass trusts the one before,
        // so it is sound to stop after any.
        constexpr int passes = 3;
        contents_.assign(program_.variables.size(), {.anything = true});
        for (int pass = 0; pass < passes; ++pass) contents_ = find_contents();
        for (const Function& function : program_.functions)
            if (function.is_top_level) check_function(function);
    }

private:
    Vector<Contents> find_contents() const {
        Vector<Contents> found(program_.variables.size());
        for (const Function& function : program_.functions) {
            for (std::size_t index = 0; index < function.parameter_count; ++index)
                found[function.variables[index]].anything = true;
            for (const Instruction& instruction : function.code) add_contents(instruction, found);
        }
        return found;
    }

    void add_contents(const Instruction& instruction, Vector<Contents>& found) const {
        Contents& subject = found[instruction.subject.variable];
        if (instruction.opcode == Opcode::Declare) subject.integer = true;
        if (instruction.opcode == Opcode::Define) {
            subject.anything |= subject.function != nullptr;
            subject.function = &program_.functions[instruction.count];
        }
        if (instruction.arguments().empty()) return;
        const Function* callee = sure_function(instruction.subject);
        if (callee != nullptr && callee->parameter_count + 1 != instruction.count) return;
        const Operand& result = instruction.arguments().back();
        for (VariableId id = result.variable; id != no_variable; id = program_.variables[id].outer) {
            found[id].anything = true;
            if (result.presence == Presence::Present) break;
        }
    }

    Contents contents_of(const Operand& operand) const {
        const bool may_fall_through =
            program_.variables[operand.variable].outer != no_variable || builtin_named(operand.name).has_value();
        if (may_fall_through && operand.presence != Presence::Present) return {.anything = true};
        return contents_[operand.variable];
    }
    const Function* sure_function(const Operand& operand) const {
        const Contents contents = contents_of(operand);
        return contents.anything || contents.integer ? nullptr : contents.function;
    }
    bool is_sure_integer(const Operand& operand) const {
        const Contents contents = contents_of(operand);
        return contents.integer && !contents.anything && contents.function == nullptr;
    }

    void check_function(const Function& function) {
        for (const Instruction& instruction : function.code) {
            host_.meter().poll();
            check_instruction(function, instruction);
            if (instruction.opcode == Opcode::Define) check_function(program_.functions[instruction.count]);
        }
    }

    void check_instruction(const Function& function, const Instruction& instruction) {
        const Operand& subject = instruction.subject;
        switch (instruction.opcode) {
        case Opcode::Define:
        case Opcode::Declare:
            if (subject.presence == Presence::Present)
                warn(already_declared(program_, subject.name), function.span_of(instruction));
            return;
        case Opcode::Trash:
            if (subject.presence == Presence::Absent)
                warn(not_local(program_, subject.name), function.span_of(instruction));
            return;
        case Opcode::Increment: return check_integer(function, instruction, Builtin::Increment);
        case Opcode::Decrement: return check_integer(function, instruction, Builtin::Decrement);
        case Opcode::Transfer: return check_integer(function, instruction, static_cast<Builtin>(instruction.count));
        case Opcode::Call:
        case Opcode::TailCall: return check_call(function, instruction);
        default: return;
        }
    }

    void check_integer(const Function& function, const Instruction& instruction, Builtin builtin) {
        const Span span = function.tree->span(function.tree->words(instruction.line)[1]);
        check_declared(function, instruction.subject, span);
        if (sure_function(instruction.subject) != nullptr)
            warn(not_an_integer(program_, instruction.subject.name, builtin), span);
    }

    void check_call(const Function& function, const Instruction& call) {
        const SyntaxTree& tree = *function.tree;
        const auto words = tree.words(call.line);
        const Function* callee = sure_function(call.subject);
        if (call.subject.variable == no_variable && builtin_named(call.subject.name))
            warn(wrong_builtin_count(program_, call), tree.span(call.line));
        else if (is_sure_integer(call.subject))
            warn(not_a_function(program_, call.subject.name), tree.span(words[0]));
        else if (callee != nullptr && call.count != callee->parameter_count &&
                 call.count != callee->parameter_count + 1)
            warn(wrong_count(program_, call, *callee), tree.span(call.line));
        else
            check_declared(function, call.subject, tree.span(words[0]));
        for (std::size_t index = 0; index < call.count; ++index)
            check_declared(function, call.arguments()[index], tree.span(words[index + 1]));
    }

    void check_declared(const Function& function, const Operand& operand, Span span) {
        if (operand.variable != no_variable) return;
        host_.meter().poll();
        const bool suggests = ++undeclared_count_ <= most_suggestions;
        const auto known = suggests ? names_around(program_, function) : std::vector<std::string>();
        warn(not_declared(program_, operand.name, known), span);
    }

    void warn(std::string message, Span span) { host_.warn(warning(std::move(message), span)); }

    const Program& program_;
    Host& host_;
    Vector<Contents> contents_; // By variable.
    std::size_t undeclared_count_ = 0;
};

} // namespace

void check(const Program& program, Host& host) {
    Checker(program, host).run();
}

} // namespace esokit::shtriped
