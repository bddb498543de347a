#include "pipe/compiler/compiler.hpp"

#include "common/host/polling.hpp"
#include "pipe/compiler/optimizer.hpp"
#include "pipe/syntax/brackets.hpp"
#include "pipe/syntax/scanner.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace esokit::pipe {
namespace {

// Turns skips into jumps and runs of `~` into stack numbers, in one pass.
class Compiler {
public:
    Compiler(const SourcePtr& source, const QuirkSet& quirks, std::uint64_t max_depth, bool stepping)
        : scanner_(source->text(), quirks), max_depth_(max_depth), stepping_(stepping) {
        program_.source = source;
    }

    CompiledProgram compile() && {
        reserve();
        while (!scanner_.at_end()) {
            const PendingJump skip = std::exchange(skip_, std::nullopt);
            if (scanner_.peek() == Command::Parent)
                compile_parents(skip);
            else
                compile_command(scanner_.next(), skip);
        }
        offset_ = static_cast<std::uint32_t>(program_.source->text().size());
        emit({.opcode = Use::End});
        return std::move(program_);
    }

private:
    // The address of a jump whose target is not known yet.
    using PendingJump = std::optional<std::uint32_t>;

    struct OpenBracket {
        PendingJump skip;   // The one that skips the whole bracket.
        std::uint32_t body; // Where a loop's `]` goes.
    };

    // Enough for all but stepping code, since a vector that grows is held twice. A bracket that opens makes no
    // instruction, which leaves room for a scope's second `Clear` and a loop's `Leap`.
    void reserve() {
        std::size_t instructions = 1;
        std::size_t scopes = 1;
        bool follows_skip = false;
        for (Scanner scanner = scanner_; !scanner.at_end(); ++instructions) {
            poll_now_and_then(instructions);
            const Command command = scanner.next().command;
            if (command == Command::OpenScope) ++scopes;
            if (command == Command::Parent && follows_skip) ++instructions;
            follows_skip = is_skip(command);
        }
        program_.code.reserve(instructions);
        program_.scopes.reserve(scopes);
    }

    // `skip` is the jump that skips this command.
    void compile_command(const Node& node, PendingJump skip) {
        if (node.command == Command::Increment)
            emit_increments(node);
        else
            begin(node.offset);

        switch (node.command) {
        case Command::Push:
        case Command::Pop:
        case Command::Length:
        case Command::Compare: emit_stack_command(node.command, 0); break;
        case Command::Reset: emit({.opcode = Load::Zero}); break;
        case Command::Read: emit({.opcode = Load::Read}); break;
        case Command::Write: emit({.opcode = Use::Write}); break;
        case Command::Halt: emit({.opcode = Use::Halt}); break;
        case Command::Skip:
        case Command::SkipIfZero:
            if (node.reaches_next)
                skip_ = emit({.opcode = node.command == Command::Skip ? Use::Jump : Use::JumpIfZero});
            break;
        case Command::OpenScope: open_scope(); [[fallthrough]];
        case Command::OpenLoop: brackets_.push_back({skip, label()}); return;
        case Command::CloseScope: close_scope(skip); return;
        case Command::CloseLoop: close_loop(); break;
        case Command::Increment:
        case Command::Parent:
        case Command::Invalid: break;
        }
        land(skip);
    }

    void emit_increments(const Node& node) {
        if (!stepping_ && here() != last_label_ && program_.code.back().use() == Use::Add) {
            program_.code.back().operand += node.count;
            return;
        }
        const std::uint32_t amount = stepping_ ? 1 : node.count;
        for (std::uint32_t done = 0; done < node.count; done += amount) {
            begin(node.offset + done);
            emit({.opcode = Use::Add, .operand = amount});
        }
    }

    // A skip over the first `~` of a run changes the stack that the run names, so it gets its own copy of the rest.
    void compile_parents(PendingJump skip) {
        Scanner again = scanner_;
        emit_parent_run(scanner_);
        if (!skip) return;
        const PendingJump over_copy = emit({.opcode = Use::Jump});
        land(skip);
        if (continues_run(again.next(), again)) emit_parent_run(again);
        land(over_copy);
    }

    static bool continues_run(const Node& node, const Scanner& rest) {
        return node.command == Command::Parent && node.reaches_next &&
               (rest.peek() == Command::Parent || uses_stack(rest.peek()));
    }

    // Any number of `~`, and the command that uses them if there is one.
    void emit_parent_run(Scanner& scanner) {
        std::uint32_t levels = 0;
        for (bool goes_on = true; goes_on;) {
            const Node node = scanner.next();
            for (std::uint32_t done = 0; done < node.count; ++done) begin(node.offset + done);
            if (node.command == Command::Parent)
                levels += node.count;
            else
                emit_stack_command(node.command, levels);
            goes_on = continues_run(node, scanner);
        }
    }

    void emit_stack_command(Command command, std::uint32_t levels) {
        const StackAction action = command == Command::Push     ? StackAction::Push
                                   : command == Command::Pop    ? StackAction::Pop
                                   : command == Command::Length ? StackAction::Length
                                                                : StackAction::Compare;
        emit_on_stack(action, depth() - std::min(levels, depth()));
    }

    void emit_on_stack(StackAction action, std::uint32_t depth) {
        if (depth > UINT8_MAX) {
            emit({.opcode = Use::Deep, .to = static_cast<std::uint8_t>(action), .operand = depth});
            return;
        }
        const auto stack = static_cast<std::uint8_t>(depth);
        switch (action) {
        case StackAction::Push: emit({.opcode = Use::Push, .to = stack}); break;
        case StackAction::Pop: emit({.opcode = Load::Pop, .from = stack}); break;
        case StackAction::Length: emit({.opcode = Load::Length, .from = stack}); break;
        case StackAction::Compare: emit({.opcode = Load::Compare, .from = stack}); break;
        case StackAction::Clear: emit({.opcode = Use::Clear, .to = stack}); break;
        }
    }

    // No instruction is needed: the scope's stack is already empty, or is the cached one.
    void open_scope() {
        if (depth() >= max_depth_) emit({.opcode = Use::RefuseDepth});
        program_.scopes.push_back({.open = offset_, .parent = scope_, .depth = depth() + 1});
        scope_ = static_cast<std::uint32_t>(program_.scopes.size() - 1);
        program_.deepest_scope = std::max(program_.deepest_scope, depth());
        may_hold_cache_.push_back(false);
    }

    // A skip passes over the clearing of this scope's stack, but a stack that a child cached goes either way.
    void close_scope(PendingJump skip) {
        emit_on_stack(StackAction::Clear, depth());
        land(skip);
        if (may_hold_cache_.back()) emit_on_stack(StackAction::Clear, depth() + 1);
        may_hold_cache_.pop_back();
        if (skip) may_hold_cache_.back() = true;

        program_.scopes[scope_].close = offset_;
        scope_ = program_.scopes[scope_].parent;
        close_bracket();
    }

    void close_loop() {
        emit({.opcode = Use::Jump, .operand = brackets_.back().body});
        close_bracket();
    }

    void close_bracket() {
        land(brackets_.back().skip);
        brackets_.pop_back();
    }

    void begin(std::uint32_t offset) {
        offset_ = offset;
        if (stepping_) emit({.opcode = Use::Step, .operand = scope_});
    }

    std::uint32_t emit(Instruction instruction) {
        poll_now_and_then(here());
        instruction.offset = offset_;
        program_.code.push_back(instruction);
        return here() - 1;
    }

    void land(PendingJump jump) {
        if (jump) program_.code[*jump].operand = label();
    }

    // The next address, as one that a jump goes to.
    std::uint32_t label() { return last_label_ = here(); }

    std::uint32_t here() const { return static_cast<std::uint32_t>(program_.code.size()); }
    std::uint32_t depth() const { return program_.scopes[scope_].depth; }

    Scanner scanner_;
    std::uint64_t max_depth_;
    bool stepping_;
    CompiledProgram program_;
    std::uint32_t last_label_ = 0;
    std::uint32_t offset_ = 0;
    std::uint32_t scope_ = 0;
    PendingJump skip_; // From the command just compiled.
    Vector<OpenBracket> brackets_;
    Vector<bool> may_hold_cache_ = {false}; // For each open scope: whether a child's `)` can be skipped.
};

} // namespace

CompiledProgram compile(const SourcePtr& source, const QuirkSet& quirks, const Limits& limits, CodeStyle style) {
    find_bad_brackets(*source, [](const Error& error, Span /*span*/) { throw Error(error); });
    CompiledProgram program = Compiler(source, quirks, limits.max_depth, style == CodeStyle::Stepping).compile();
    if (style == CodeStyle::Optimized) optimize(program);
    return program;
}

} // namespace esokit::pipe
