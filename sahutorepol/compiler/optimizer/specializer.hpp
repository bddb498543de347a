#pragma once

#include "sahutorepol/compiler/optimizer/symbolic_writer.hpp"

namespace esokit::sahutorepol {

// Writes a draft again, with all that is known put to use. The compiler's jumps nest, so one pass in the order of the
// code will do: paths meet at a jump's target, and a loop's header forgets what the loop may write.
class Specializer {
public:
    // What the rounds for one piece of code share.
    struct Context {
        Runtime& runtime;
        const Facts& facts;
        std::function<Function*(Function&)> worker_of; // It may give null.
        std::size_t inlined = 0;                       // Instructions.
        std::map<const Function*, Draft> drafts = {};
    };

    explicit Specializer(Context& context) : context_(context), out_(context.runtime, context.facts) {}

    Draft run(const Draft& source);

private:
    // One copy of some code: that which is being optimized, or an inlined call.
    struct Expansion {
        const Draft& source;
        std::vector<Register> registers; // By the source's; `no_register` until the first use.
        Register result = no_register;   // Of an inlined call.
        Place caller = {};
        std::uint32_t call = 0; // Its number among the inlined calls, unless its function is hidden.
        std::map<std::size_t, Label> labels = {};
        std::map<std::size_t, std::size_t> loop_headers = {}; // Their positions, in the source and in the output.
    };

    void expand(Expansion& expansion);
    Register register_of(Expansion& expansion, Register source);
    void begin_loop(Expansion& expansion, std::size_t begin, std::size_t end);

    void copy(Expansion& expansion, std::size_t position);
    ValueId compute(const Operation& operation, const std::vector<ValueId>& inputs, char type);
    ValueId copy_unchanged(const Operation& operation, std::span<const ValueId> inputs, char type);
    void copy_return(Expansion& expansion, ValueId value);
    void copy_branch(Expansion& expansion, std::size_t position, ValueId tested);
    bool simplify_test(Operation& branch, ValueId& tested, bool is_fresh) const;
    ValueId copy_member_access(const Operation& operation, const std::vector<ValueId>& inputs, char type);

    ValueId call(const Operation& operation, std::vector<ValueId> inputs);
    bool may_inline(const Function& callee) const;
    ValueId inline_call(const Function& callee, std::span<const ValueId> inputs);
    ValueId call_worker(Function& worker, std::vector<ValueId> inputs);
    ValueId open_closure(const Operation& operation, ValueId closure, char type);

    Context& context_;
    SymbolicWriter out_;
    std::size_t nesting_ = 0;
};

} // namespace esokit::sahutorepol
