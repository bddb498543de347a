#pragma once

#include "common/host/host.hpp"
#include "common/quirks.hpp"
#include "common/source.hpp"

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace esokit {

class Integer;
class Machine;

class Observer {
public:
    virtual ~Observer() = default;
    // The step at `span` is about to run. The machine may be inspected, and an exception ends the run.
    // The source of text that the program computed may be gone by the next step.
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

// A value among many takes about 60 characters. One that was asked for may take about 1,000.
enum class Detail { Brief, Full };

constexpr std::size_t characters_for(Detail detail) {
    return detail == Detail::Brief ? 60 : 1000;
}

// A variable, or a part of a value, as tools see it.
struct Binding {
    enum class Kind : std::uint8_t { Data, Function, Stack };

    std::string name;
    std::string value; // One printable line, in the language's own terms.
    Kind kind = Kind::Data;

    // What it opens into: elements, entries or members, or the nameless pieces of a text that `value` cuts short.
    // `part` takes an index below `part_count`, and may be called only until the machine moves on.
    std::size_t part_count = 0;
    std::function<Binding(std::size_t index)> part = {};

    std::uintptr_t identity = 0; // Of a variable: it tells apart those that have one name.
    bool is_local = false;       // Lexical scope hides it from the functions that its own calls.
    bool is_shared = false;      // A step that does not name it may change `value`.
};

// Makes a binding open into pieces of this UTF-8 text, which it does not copy. `show` makes a piece printable.
void open_into_pieces(Binding& binding, std::string_view text, std::string (*show)(std::string_view));
// If the number is cut short, it opens into all its digits, unless they are too many to read.
Binding bind_integer(std::string name, const Integer& number, Detail detail);

// A scope's variables; for Pipe, the pipe or a scope's stacks.
struct StateGroup {
    std::string title;
    std::vector<Binding> bindings;
};

// Which variables a step may change, so that a trace need not look at the others.
struct Footprint {
    enum class Reach : std::uint8_t {
        Named,    // Only those in `names`.
        Shared,   // Also any whose binding `is_shared`.
        Anything, // As when it computes a name.
    };

    Reach reach = Reach::Anything;
    std::vector<std::string> names = {};
    std::vector<std::string> parameters = {}; // Of the call that the step is in.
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
    // Its span alone, for walking over millions of frames.
    virtual Span frame_span(std::size_t index) const { return frame(index).span; }
    // False where they are only nested scopes, which an error need not list.
    virtual bool frames_are_calls() const { return true; }
    // What that frame can see, innermost scope first. Names that a standard library defined are left out, unless
    // the program has changed them. With no frames, index 0 is the top level.
    virtual std::vector<StateGroup> state(std::size_t frame_index) const = 0;
    // A name as that frame sees it, library names included. Its cost does not grow with the number of globals.
    virtual std::optional<Binding> variable(std::string_view name, std::size_t frame_index, Detail detail) const = 0;
    // Shows `look` the value of an expression in that frame, if it has one. The program's state does not change. What
    // is wrong with the expression is thrown as an Error. In a language without expressions, it is a name.
    using Look = std::function<void(const Binding&)>;
    virtual void examine(std::string_view expression, std::size_t frame_index, const Look& look) const;
    // The text that those two give, in full, in the innermost frame.
    std::optional<std::string> value_of(std::string_view name) const;
    std::optional<std::string> evaluate(std::string_view expression) const;
    // Of the step that is about to run: only an observer may ask.
    virtual Footprint footprint() const { return {}; }
    // The offsets at which steps start in a file, in order, whether or not they ever run. It may throw a syntax error.
    virtual std::vector<std::uint32_t> step_offsets(const SourcePtr& file) const = 0;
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
