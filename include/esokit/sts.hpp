#pragma once

#include "esokit/diagnostic.hpp"
#include "esokit/esokit.hpp"
#include "esokit/settings.hpp"
#include "esokit/sts_value.hpp"

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

namespace esokit {

// What a script's `exit` becomes. It ends that call; the interpreter and the process go on.
class StsExit : public Error {
public:
    explicit StsExit(int status);
    int status() const { return status_; }

private:
    int status_;
};

struct StsResult {
    StsValue value; // Nil after an error.
    std::optional<Error> error;
    std::optional<int> exit_status; // Set when the error is an StsExit.

    explicit operator bool() const { return !error; }
};

// An STS interpreter that keeps its variables and functions from call to call, and stays usable after an error.
// One thread may use it at a time; different interpreters share nothing.
//
// Each call from the host has the full limits of time, steps and output. The limit of memory is for all that it holds.
class StsInterpreter {
public:
    // An exception that it throws is an error of the script, at the place of the action. It may use its interpreter.
    using Action = std::function<StsValue(const StsValue::Array& arguments)>;

    explicit StsInterpreter(const Settings& settings = {});
    ~StsInterpreter();
    // What is left behind can only be destroyed or assigned to.
    StsInterpreter(StsInterpreter&& other) noexcept;
    StsInterpreter& operator=(StsInterpreter&& other) noexcept;

    // Adds or replaces an action; a built-in one cannot be replaced. A script that passes fewer arguments than
    // `least_arguments` gets an error, and `action` is not called.
    void define(std::string_view name, std::size_t least_arguments, Action action);

    // Runs source text and gives its last value. `name` is what messages call it.
    StsValue eval(std::string_view source, std::string_view name = "<script>");
    // `function` is a function of this interpreter, or the name of a global one.
    StsValue call(const StsValue& function, const StsValue::Array& arguments = {});
    // The same two, with an Error given instead of thrown.
    StsResult try_eval(std::string_view source, std::string_view name = "<script>");
    StsResult try_call(const StsValue& function, const StsValue::Array& arguments = {});

    std::optional<StsValue> global(std::string_view name);
    void set_global(std::string_view name, const StsValue& value);

    // All that was collected since it was last taken. Until then it counts as the interpreter's memory.
    Transcript take_transcript();

    // Ends the call that is running, as Ctrl-C would. Safe from any thread and in a signal handler.
    void interrupt() noexcept;

private:
    class State;
    std::unique_ptr<State> state_;
};

} // namespace esokit
