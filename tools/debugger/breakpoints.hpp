#pragma once

#include "tools/debugger/places.hpp"

#include <optional>
#include <string>
#include <vector>

namespace esokit::inspect {

// `Machine::examine`, but a variable may be written as `$name` in any language. Tells whether it had a value.
bool examine(const Machine& machine, std::string_view expression, std::size_t frame, const Machine::Look& look);
// Its text in the innermost frame. Nothing where it has no value, for whatever reason.
std::optional<std::string> try_to_evaluate(const Machine& machine, std::string_view expression);

// "EXPRESSION OPERATOR VALUE". Numbers are compared as numbers, and other values as the text that `print` shows.
class Condition {
public:
    explicit Condition(std::string_view text);

    bool holds(const Machine& machine) const;
    std::string text() const { return expression_ + " " + operator_ + " " + value_; }

private:
    std::string expression_;
    std::string operator_;
    std::string value_;
};

struct Breakpoint {
    Place place;
    std::optional<Condition> condition;
    bool is_temporary = false;
    std::string watched; // If set, it stops where this expression has changed, instead of at a place.

    std::size_t number = 0;
    bool is_enabled = true;
    std::uint64_t hits = 0;
    std::optional<std::string> last_value;

    // "Breakpoint 2 at sum.st:4".
    std::string title() const;
};

enum class Testing {
    All,
    PlacesOnly, // In a library, whose own variables would set watches off.
    Trial,      // Nothing counts as a hit.
};

class Breakpoints {
public:
    const Breakpoint& add(Breakpoint breakpoint);
    // An unknown number is a usage error.
    Breakpoint& numbered(std::size_t number);
    void remove(std::size_t number);
    const std::vector<Breakpoint>& all() const { return all_; }

    // Why this step is one to stop at, or nothing.
    std::string test(const Machine& machine, const Arrival& arrival, Testing testing);
    // Watches start again from the values in this machine.
    void refresh_watches(const Machine& machine);

private:
    std::vector<Breakpoint> all_;
    std::size_t last_number_ = 0;
};

} // namespace esokit::inspect
