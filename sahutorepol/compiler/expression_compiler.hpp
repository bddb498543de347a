#pragma once

#include "sahutorepol/compiler/variable_access.hpp"

namespace esokit::sahutorepol {

// Compiles what a statement evaluates.
class ExpressionCompiler {
public:
    ExpressionCompiler(Emitter& emitter, VariableAccess& variables, const Resolver& resolver)
        : emitter_(emitter), variables_(variables), resolver_(resolver) {}

    // These two start a statement.
    Operand evaluate(const Node& expression);
    void assign(const Node& set);

private:
    void begin(const Node& statement);
    Operand compile(const Node& expression);
    Operand compile_literal(const Node& literal);
    Operand compile_multi(const Node& multi);
    Operand compile_call(const Node& call);
    Operand compile_return(const Node& call);
    Operand compile_path(const Node& variable, std::size_t members);
    Vector<Operand> compile_arguments(const Node& call);

    Emitter& emitter_;
    VariableAccess& variables_;
    const Resolver& resolver_;
    // A top level's registers are globals, so code that runs inside a statement could change one already evaluated.
    bool copies_variables_ = false;
};

} // namespace esokit::sahutorepol
