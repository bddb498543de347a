#pragma once

#include "sahutorepol/compiler/compiler.hpp"
#include "sahutorepol/vm/call_stack.hpp"

namespace esokit::sahutorepol {

// Its instructions run in dispatch.cpp, and it is inspected in inspection.cpp.
class Evaluator final : public Machine {
public:
    Evaluator(Host& host, Options options);

    int run(std::span<const SourcePtr> files) override;
    EntryResult enter(const SourcePtr& entry) override;

    std::size_t frame_count() const override;
    CallFrame frame(std::size_t index) const override;
    std::vector<StateGroup> state(std::size_t frame_index) const override;
    std::optional<std::string> value_of(std::string_view name) const override;
    std::vector<std::string> names() const override;

private:
    CompiledFile compile_into(Module& module, SyntaxTree tree);
    void run_top_level(const Function& function);
    // Runs until the first frame ends.
    void dispatch();

    // The slow parts of instructions.
    void collect_if_due() {
        if (runtime_.heap.is_due()) [[unlikely]]
            runtime_.collect();
    }
    void add_big(Word& sum, Word first, Word second, Word third = 0);
    Word make_closure(Function& function, const Frame& maker);
    Word make_object(char letter, const Module& module);
    static bool find_member(MemberSite& site, const Type& type);
    // Both tell whether they pushed a frame to do it. The first is for a member that the object does not hold.
    bool build_member(Word object, std::uint32_t index, Word& result);
    bool run_library(LibrarySite& site);
    static Word take_variable(const LibrarySite& site);
    static void take_type(const LibrarySite& site, Module& taker);
    Module& primitives_module();
    [[noreturn]] void refuse_undeclared(Name name) const;
    [[noreturn]] void refuse_missing(Name name, std::string message) const;
    [[noreturn]] static void refuse_member(const Type& type, Name name);
    [[noreturn]] static void refuse_take(const LibrarySite& site);
    [[noreturn]] void refuse_cycle(const Module& module) const;

    // Null if there is none.
    const Frame* visible_frame(std::size_t index) const;
    std::vector<std::string> declared_names(const Frame* frame) const;

    Runtime runtime_;
    CallStack stack_;
    Module& main_;
    Module* primitives_ = nullptr;
    Vector<Module*> files_; // Those that have run or are running.
};

} // namespace esokit::sahutorepol
