#pragma once

#include "sahutorepol/library/primitives.hpp"

namespace esokit::sahutorepol {

// A register and the type of what it holds.
struct Operand {
    std::uint32_t index;
    char type;
};

// Writes one function's instructions. All types are known here, so this is where the rules of conversion and
// construction are. What cannot work becomes a Fail instruction: it is an error only if it runs.
class Emitter {
public:
    Emitter(Runtime& runtime, Function& function) : runtime_(runtime), function_(function) {}

    Runtime& runtime() const { return runtime_; }
    Function& function() const { return function_; }
    // The place of the instructions that follow.
    void move_to(Range range) { range_ = range; }

    Operand add_register(char type, Name name = no_name);
    // The registers so far are the parameters. Adds that of the closure.
    void end_parameters();
    // A temporary is free again after its statement.
    Operand temporary(char type);
    void release_temporaries();

    void emit(const Instruction& instruction);
    // Emits an instruction that writes register `a`, with a new temporary there.
    Operand produce(char type, Instruction instruction);
    Operand load(char type, Word word);
    void move(Operand target, Operand source);
    Operand fail(char type, std::string_view message);
    void require(Operand value, std::string_view message);

    std::size_t position() const { return function_.code.size(); }
    // Gives the jump's position, for `land`.
    std::size_t jump(Op op, Operand tested = {}, Word word = 0);
    void land(std::size_t jump);

    // Gives a fisher of the value, if the built-in is fished.
    Operand apply(const Builtin& builtin, std::span<const Operand> operands);
    Operand make_closure(Function& function, std::span<const Operand> held);
    // From the running closure.
    Operand load_held(std::uint32_t index);
    Operand call(Operand callee, std::span<const Operand> arguments);
    // Converts the arguments, and constructs those that are missing.
    Vector<Operand> fit_arguments(std::string_view callee, std::string_view parameters,
                                  std::span<const Operand> arguments);
    Operand get_member(Operand owner, Name name);
    void set_member(Operand owner, Name name, Operand value);

    // Runs the library unless it has run. Gives the variable's value; a type is bound instead.
    std::optional<Operand> take(Span library, Name name);

    // `context` starts the message if there is no such conversion.
    Operand convert(Operand value, char type, std::string_view context = {});
    Operand construct(char type, std::span<const Operand> arguments = {});
    // The word of a type's default value, if all its defaults can be that one.
    std::optional<Word> shared_default(char type) const;

private:
    Operand apply_bare(const Builtin& builtin, std::span<const Operand> operands);
    Operand convert_builtin(Operand value, char type, std::string_view context);
    Operand convert_object(Operand object, char type, std::string_view context);
    Operand fish_conversion(Operand converter, char from, char to);
    Operand construct_object(char type, std::span<const Operand> arguments, std::string_view if_missing);
    Operand join(char type, Operand left, Operand right);
    Operand find_object_member(Operand object, Name name);
    MemberSite* member_site(Name name);

    Runtime& runtime_;
    Function& function_;
    Range range_;
    bool is_between_statements_ = true;
    Vector<Operand> temporaries_in_use_;
    HashMap<char, Vector<std::uint32_t>> free_temporaries_;
};

} // namespace esokit::sahutorepol
