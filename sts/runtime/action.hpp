#pragma once

#include "sts/analysis/vocabulary.hpp"
#include "sts/runtime/operators.hpp"
#include "sts/runtime/runtime.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// Actions and library functions that are written in C++.
namespace esokit::sts {

class Call;

// How an action takes its arguments.
enum class Reading : std::uint8_t {
    Values,      // It only reads them, after all are evaluated.
    AsEvaluated, // It only reads them, each as soon as it is evaluated.
    Cells,       // It may keep or change their cells.
};

// A library function whose work the optimizer can do itself.
enum class Intrinsic : std::uint8_t {
    None,
    Assign, // It stores an operator's result in its first argument, and gives that cell.
    Infix,
    GetEntry,
    HasEntry,
    SetEntry,
};

// One row of a constexpr table: `{"getenv", 1, 1, get_variable}`.
struct Action {
    std::string_view name;
    std::size_t least; // Fewer arguments are an error, raised before `run`.
    std::size_t most;  // Any more are ignored, and `check` warns of them.
    Value (*run)(Call&);
    Reading reading = Reading::Values;
    Intrinsic intrinsic = Intrinsic::None;
    Operator operation = Operator::Add; // For Intrinsic::Assign.
};

// The arguments of a running action, numbered from 0. An Error thrown without a place gets the call's.
class Call {
public:
    Call(Runtime& runtime, std::string_view name, std::span<Value> slots)
        : runtime_(runtime), name_(name), slots_(slots) {
        // Any action may read the whole of a string.
        if constexpr (platform::is_webassembly)
            for (const Value& slot : slots)
                if (slot.contents().is_string()) host().meter().count_work(slot.contents().text().size);
    }

    Runtime& runtime() const { return runtime_; }
    Host& host() const { return runtime_.host(); }
    Store& store() const { return runtime_.store(); }
    const Quirks& quirks() const { return runtime_.quirks(); }
    std::string_view name() const { return name_; }

    std::size_t size() const { return slots_.size(); }
    // An argument's contents.
    const Value& operator[](std::size_t index) const { return slots_[index].contents(); }
    // These throw if it has another type.
    double number(std::size_t index) const { return checked(index, (*this)[index].is_number(), Type::Number).number(); }
    std::string_view string(std::size_t index) const {
        return checked(index, (*this)[index].is_string(), Type::String).string();
    }
    Array& array(std::size_t index) const { return checked(index, (*this)[index].is_array(), Type::Array).array(); }

    // These three need Reading::Cells. `take` gives the slot to keep, and leaves nil.
    Value take(std::size_t index) const { return std::move(slots_[index]); }
    // The contents, to assign to or to change. Throws if the cell is read-only.
    Value& writable(std::size_t index) const { return store().writable(slots_[index]); }
    std::span<Value> slots() const { return slots_; }

    // The argument as it is written, if it is a bare word (`|`, `*.txt`, `2>&1`) rather than a quoted string,
    // a variable or a block.
    std::optional<std::string_view> bare_word(std::size_t index) const { return runtime_.bare_word(index); }

    // "`name` needs WANTED as argument N, but got a string"
    [[noreturn]] void wrong_type(std::size_t index, std::string_view wanted) const;
    // "`name` PROBLEM"
    [[noreturn]] void fail(std::string_view problem) const;

private:
    const Value& checked(std::size_t index, bool is_right, Type wanted) const {
        if (!is_right) [[unlikely]]
            wrong_type(index, wanted);
        return (*this)[index];
    }
    [[noreturn]] void wrong_type(std::size_t index, Type wanted) const;

    Runtime& runtime_;
    std::string_view name_;
    std::span<Value> slots_;
};

// The two below are defined in library/host/.

// The tables of the actions that reach outside the machine or wrap a library.
std::span<const std::span<const Action>> host_action_tables();
// Runs an action that is neither built in nor a function, with `call.name()` as the command's first word.
// Gives nothing if it is no command either; the machine then reports it with the nearest name.
std::optional<Value> run_command(Call& call);

} // namespace esokit::sts
