#pragma once

#include "common/host/host.hpp"
#include "common/quirks.hpp"
#include "common/source.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace esokit {

class Machine;

class Observer {
public:
    virtual ~Observer() = default;
    // The step at `span` is about to run. The machine may be inspected, and an exception ends the run.
    virtual void before_step(const Machine& machine, Span span) = 0;
};

struct Options {
    bool optimize = true;
    bool load_stdlib = false; // Shtriped's --stdlib.
    QuirkSet quirks;
    std::vector<std::string> arguments; // The words after an STS script.
    Observer* observer = nullptr;
};

// A running call, or the top level of a file.
struct CallFrame {
    std::string name; // Empty for a top level.
    Span span;        // The current step in the innermost frame, else the call that is waiting.
};

struct Binding {
    std::string name;
    std::string value; // One short, printable line, in the language's own terms.
    // For drawing a stack: its topmost values, bottom first, and how many more lie below them.
    std::optional<std::vector<std::string>> stack = {};
    std::size_t hidden_below = 0;
};

// A scope's variables; for Pipe, the pipe or a scope's stacks.
struct StateGroup {
    std::string title;
    std::vector<Binding> bindings;
};

struct EntryResult {
    std::string shown;              // What the REPL prints, without a final newline. May be empty.
    std::optional<int> exit_status; // Set when the entry asked to leave, as STS's `exit` does.
};

// One language's evaluator and all its state. Run it through `execute`.
//
// After an exception the machine stays as it was, so it can be inspected; the next `enter` unwinds the calls and
// keeps the top level. The inspecting functions work then and inside an observer. They run none of the program, and
// their cost does not grow with the depth of calls or the size of a value.
class Machine {
public:
    Machine(Host& host, Options options) : host_(host), options_(std::move(options)) {}
    virtual ~Machine() = default;
    Machine(const Machine&) = delete;
    Machine& operator=(const Machine&) = delete;

    // Runs a whole program on a new machine and gives its exit status.
    virtual int run(std::span<const SourcePtr> files) = 0;
    // Runs one REPL entry in the top-level scope that earlier entries left.
    virtual EntryResult enter(const SourcePtr& entry) = 0;
    // Whether lines that `Language::is_unfinished` would wait on are whole after all, given what is defined by now.
    virtual bool is_whole_entry(std::string_view /*lines*/) const { return false; }

    // 0 when nothing runs or failed, 1 at the top level.
    virtual std::size_t frame_count() const = 0;
    // Frame 0 is the innermost.
    virtual CallFrame frame(std::size_t index) const = 0;
    // False where they are only nested scopes, which an error need not list.
    virtual bool frames_are_calls() const { return true; }
    // What that frame can see, innermost scope first. Names that a standard library defined are left out, unless
    // the program has changed them. With no frames, index 0 is the top level.
    virtual std::vector<StateGroup> state(std::size_t frame_index) const = 0;
    // The value of a name as the innermost frame sees it, library names included, at more length than `state` gives.
    virtual std::optional<std::string> value_of(std::string_view name) const = 0;
    // The value of an expression there, for the debugger's `print`. The program's state does not change. What is wrong
    // with the expression is thrown as an Error. In a language without expressions, it is a name.
    virtual std::optional<std::string> evaluate(std::string_view expression) const { return value_of(expression); }
    // The names worth completing: built-ins and all that the top level can see.
    virtual std::vector<std::string> names() const = 0;

    Host& host() const { return host_; }
    const Options& options() const { return options_; }

    // Whether `step` must be called before every step. Such a run is never optimised, so all count the same steps.
    bool is_stepping() const { return options_.observer != nullptr || host_.meter().limits().max_steps; }
    bool is_optimizing() const { return options_.optimize && !is_stepping(); }

protected:
    // `frame(0).span` must be `span` by now.
    void step(Span span) {
        host_.meter().count_step();
        host_.meter().poll();
        if (options_.observer != nullptr) options_.observer->before_step(*this, span);
    }

private:
    Host& host_;
    Options options_;
};

} // namespace esokit
