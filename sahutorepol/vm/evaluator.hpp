#pragma once

// Runs instructions.
//
// `dispatch` is the loop, over the frames of `call_stack`; it never calls itself, so only memory limits how deeply a
// program recurses. `evaluator` has what is too long or too rare for the loop: libraries, errors, and handing hot code
// to the optimizer. `inspection` shows the state to a debugger, and `probe` evaluates an expression for one.

#include "sahutorepol/compiler/compiler.hpp"
#include "sahutorepol/compiler/optimizer/optimizer.hpp"
#include "sahutorepol/vm/call_stack.hpp"

#include <map>

namespace esokit::sahutorepol {

class Probe;

class Evaluator final : public Machine {
public:
    // `hot_count` is the number of calls or rounds after which code is optimized.
    Evaluator(Host& host, Options options, std::uint32_t hot_count = 50);

    int run(std::span<const SourcePtr> files) override;
    EntryResult enter(const SourcePtr& entry) override;

    std::size_t frame_count() const override;
    CallFrame frame(std::size_t index) const override;
    Span frame_span(std::size_t index) const override;
    std::vector<StateGroup> state(std::size_t frame_index) const override;
    std::optional<Binding> variable(std::string_view name, std::size_t frame_index, Detail detail) const override;
    void examine(std::string_view expression, std::size_t frame_index, const Look& look) const override;
    Footprint footprint() const override;
    std::vector<std::uint32_t> step_offsets(const SourcePtr& file) const override;
    std::vector<std::string> names() const override;

    const CodeStore& code() const { return runtime_.code; }

private:
    friend class Probe;

    // A call or a top level as the program sees it.
    struct VisibleCall {
        const Function* function = nullptr; // The plain one. Null if there is no such call.
        Span span = {};
        const Frame* frame = nullptr; // Null in optimized code, which keeps no variables by name.
    };

    CompiledFile compile_into(Module& module, SyntaxTree tree);
    void push_top_level(const Function& function);
    void run_top_level(const Function& function);
    // Runs until the first frame ends.
    void dispatch() {
        while (!dispatch_until_pause()) continue;
    }
    // False for a pause. V8 optimises a hot function only for its next call, so in WebAssembly the loop pauses often.
    bool dispatch_until_pause();

    // The slow parts of instructions.
    void collect_if_due() {
        if (runtime_.heap.is_due()) [[unlikely]]
            collect();
    }
    void collect();
    const Function& choose_code(Function& callee, std::size_t caller_depth);
    const Function* variant_of(Function& callee);
    const Function& optimized_or_plain(Function& plain, std::span<Function* const> given_functions = {});
    static Word open_closure(const Function& worker, Word closure, std::uint32_t& shape);
    void warm_up(LoopSite& loop);
    void note_progress();
    Word add_big(Word first, Word second, Word third = 0);
    Word subtract_big(Word first, Word second);
    Word make_object(char letter, const Module& module);
    static bool find_member(MemberSite& site, const Type& type);
    // Both tell whether they pushed a frame to do it. The first is for a member that the object does not hold.
    bool build_member(Word object, std::uint32_t index, Word& result);
    bool run_library(LibrarySite& site);
    static Word take_variable(const LibrarySite& site);
    static void take_type(const LibrarySite& site);
    Module& primitives_module();
    [[noreturn]] void refuse_undeclared(Name name) const;
    [[noreturn]] void refuse_missing(Name name, std::string message) const;
    [[noreturn]] static void refuse_member(const Type& type, Name name);
    [[noreturn]] static void refuse_take(const LibrarySite& site);
    [[noreturn]] void refuse_cycle(const Module& module) const;

    VisibleCall visible_call(std::size_t index) const;
    const Module& module_of(const VisibleCall& call) const;
    // Where its value lies, or null.
    const Word* variable_named(Name name, const VisibleCall& call) const;
    std::vector<std::string> names_in_sight(const VisibleCall& call) const;

    Runtime runtime_;
    Optimizer optimizer_;
    std::uint32_t hot_count_;
    std::uint32_t shape_ = 0; // Of what a worker has just given.
    CallStack stack_;
    Module& main_;
    Module* primitives_ = nullptr;
    Vector<Module*> files_;                                               // Those that have run or are running.
    Probe* probe_ = nullptr;                                              // While it evaluates.
    std::map<std::pair<Module*, std::string>, CompiledFile> expressions_; // A breakpoint may ask for one at every step.
};

} // namespace esokit::sahutorepol
