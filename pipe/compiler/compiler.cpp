#include "pipe/compiler/compiler.hpp"

#include "common/host/polling.hpp"
#include "pipe/compiler/optimizer.hpp"
#include "pipe/syntax/parser.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace esokit::pipe {
namespace {

// Turns skips into jumps and runs of `~` into stack numbers, in one pass.
class Compiler {
public:
    Compiler(SyntaxTree tree, std::uint64_t max_depth, bool stepping)
        : nodes_(std::move(tree.nodes)), max_depth_(max_depth), stepping_(stepping) {
        program_.source = std::move(tree.source);
        program_.code.reserve(nodes_.size() + nodes_.size() / 8 + 1);
    }

    CompiledProgram compile() && {
        while (next_ < nodes_.size()) {
            const PendingJump skip = std::exchange(skip_, std::nullopt);
            if (nodes_[next_].command == Command::Parent)
                compile_parents(skip);
            else
                compile_command(nodes_[next_++], skip);
        }
        offset_ = static_cast<std::uint32_t>(program_.source->text().size());
        emit({.use = Use::End});
        return std::move(program_);
    }

private:
    // The address of a jump whose target is not known yet.
    using PendingJump = std::optional<std::uint32_t>;

    struct OpenBracket {
        PendingJump skip;   // The one that skips the whole bracket.
        std::uint32_t body; // Where a loop's `]` goes.
    };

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
        case Command::Reset: emit({.load = Load::Zero}); break;
        case Command::Read: emit({.load = Load::Read}); break;
        case Command::Write: emit({.use = Use::Write}); break;
        case Command::Halt: emit({.use = Use::Halt}); break;
        case Command::Skip:
        case Command::SkipIfZero:
            if (node.reaches_next) skip_ = emit({.use = node.command == Command::Skip ? Use::Jump : Use::JumpIfZero});
            break;
        case Command::OpenScope: open_scope(); [[fallthrough]];
        case Command::OpenLoop: brackets_.push_back({skip, here()}); return;
        case Command::CloseScope: close_scope(skip); return;
        case Command::CloseLoop: close_loop(); break;
        case Command::Increment:
        case Command::Parent: break;
        }
        land(skip);
    }

    void emit_increments(const Node& node) {
        const std::uint32_t amount = stepping_ ? 1 : node.count;
        for (std::uint32_t done = 0; done < node.count; done += amount) {
            begin(node.offset + done);
            emit({.amount = amount});
        }
    }

    // A skip over the first `~` of a run changes the stack that the run names, so it gets its own copy of the rest.
    void compile_parents(PendingJump skip) {
        const std::size_t first = next_;
        while (nodes_[next_].reaches_next && nodes_[next_ + 1].command == Command::Parent) ++next_;
        const bool applies = nodes_[next_].reaches_next && uses_stack(nodes_[next_ + 1].command);
        next_ += applies ? 2 : 1;

        emit_parent_run(first, next_);
        if (!skip) return;
        const PendingJump over_copy = emit({.use = Use::Jump});
        land(skip);
        emit_parent_run(first + 1, next_);
        land(over_copy);
    }

    void emit_parent_run(std::size_t first, std::size_t end) {
        std::uint32_t levels = 0;
        for (const Node& node : std::span(nodes_).subspan(first, end - first)) {
            for (std::uint32_t done = 0; done < node.count; ++done) begin(node.offset + done);
            if (node.command == Command::Parent)
                levels += node.count;
            else
                emit_stack_command(node.command, levels);
        }
    }

    void emit_stack_command(Command command, std::uint32_t levels) {
        const std::uint32_t stack = depth() - std::min(levels, depth());
        switch (command) {
        case Command::Push: emit({.use = Use::Push, .to = stack}); break;
        case Command::Pop: emit({.load = Load::Pop, .from = stack}); break;
        case Command::Length: emit({.load = Load::Length, .from = stack}); break;
        default: emit({.load = Load::Compare, .from = stack}); break;
        }
    }

    // No instruction is needed: the scope's stack is already empty, or is the cached one.
    void open_scope() {
        if (depth() >= max_depth_) emit({.use = Use::RefuseDepth});
        program_.scopes.push_back({.open = offset_, .parent = scope_, .depth = depth() + 1});
        scope_ = static_cast<std::uint32_t>(program_.scopes.size() - 1);
        program_.deepest_scope = std::max(program_.deepest_scope, depth());
        may_hold_cache_.push_back(false);
    }

    // A skip passes over the clearing of this scope's stack, but a stack that a child cached goes either way.
    void close_scope(PendingJump skip) {
        emit({.use = Use::Clear, .to = depth()});
        land(skip);
        if (may_hold_cache_.back()) emit({.use = Use::Clear, .to = depth() + 1});
        may_hold_cache_.pop_back();
        if (skip) may_hold_cache_.back() = true;

        program_.scopes[scope_].close = offset_;
        scope_ = program_.scopes[scope_].parent;
        close_bracket();
    }

    void close_loop() {
        emit({.use = Use::Jump, .target = brackets_.back().body});
        close_bracket();
    }

    void close_bracket() {
        land(brackets_.back().skip);
        brackets_.pop_back();
    }

    void begin(std::uint32_t offset) {
        offset_ = offset;
        if (stepping_) emit({.use = Use::Step, .to = scope_});
    }

    std::uint32_t emit(Instruction instruction) {
        poll_now_and_then(here());
        instruction.offset = offset_;
        program_.code.push_back(instruction);
        return here() - 1;
    }

    void land(PendingJump jump) {
        if (jump) program_.code[*jump].target = here();
    }

    std::uint32_t here() const { return static_cast<std::uint32_t>(program_.code.size()); }
    std::uint32_t depth() const { return program_.scopes[scope_].depth; }

    Vector<Node> nodes_;
    std::uint64_t max_depth_;
    bool stepping_;
    CompiledProgram program_;
    std::size_t next_ = 0;
    std::uint32_t offset_ = 0;
    std::uint32_t scope_ = 0;
    PendingJump skip_; // From the command just compiled.
    Vector<OpenBracket> brackets_;
    Vector<bool> may_hold_cache_ = {false}; // For each open scope: whether a child's `)` can be skipped.
};

} // namespace

CompiledProgram compile(const SourcePtr& source, const QuirkSet& quirks, const Limits& limits, CodeStyle style) {
    CompiledProgram program = Compiler(parse(source, quirks), limits.max_depth, style == CodeStyle::Stepping).compile();
    if (style == CodeStyle::Optimized) optimize(program);
    for (Instruction& instruction : program.code) {
        instruction.opcode = static_cast<std::uint8_t>(static_cast<unsigned>(instruction.use) * load_count +
                                                       static_cast<unsigned>(instruction.load));
    }
    return program;
}

} // namespace esokit::pipe
